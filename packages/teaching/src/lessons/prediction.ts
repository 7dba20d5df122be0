import type { RunRequest, RunState } from '@streamfiddle/core/runs';
import { cellSchema, changeKindSchema, changeSchema, type Change } from '@streamfiddle/core/tables';
import { z } from 'zod';
import { ATTEMPT_LIMITS } from '../exercises/answer';
import type { PredictionPage } from './lesson';

const arrivalSchema = z.object({
  table: z.string(),
  kind: changeKindSchema,
  values: z.array(cellSchema),
});

/** The run up to the event that is asked about. */
export const questionSchema = z.object({
  columns: z.array(z.string()),
  /** Absent in a question that 0.1.0 stored. */
  inputs: z.array(z.object({ table: z.string(), columns: z.array(z.string()) })).optional(),
  history: z.array(
    arrivalSchema.extend({ watermark: z.string().nullable(), changes: z.array(changeSchema) }),
  ),
  next: arrivalSchema,
});
export type Question = z.infer<typeof questionSchema>;

/** What Flink did with that event. */
export const outcomeSchema = z.object({
  changes: z.array(changeSchema),
  /** The choice that foretold it; null if none did. */
  choice: z.int().nullable(),
  explanationHtml: z.string(),
});
export type Outcome = z.infer<typeof outcomeSchema>;

export interface Prediction {
  question: Question;
  outcome: Outcome;
}

/** A change as Flink's `print` connector spells it. */
export function printChange({ kind, values }: Change): string {
  return `${kind}[${values.map((value) => value ?? 'null').join(', ')}]`;
}

export function predictionRequest({ fiddle }: PredictionPage): RunRequest {
  return { ...fiddle, keepOpen: false, trace: true, limits: ATTEMPT_LIMITS };
}

/** Takes the question and its answer from a real trace. Null if that has no such event. */
export function readPrediction(page: PredictionPage, run: RunState): Prediction | null {
  const result = run.trace && run.results[run.trace.result];
  if (!run.trace || !result) return null;
  const arrivals = run.trace.steps.flatMap((step, index, steps) => {
    const { table, kind, values, watermarks, rowsAfter } = step;
    if (step.event !== 'row' || table === null || values === null) return [];
    const changes = result.changelog.slice(steps[index - 1]?.rowsAfter ?? 0, rowsAfter);
    return { table, kind: kind ?? '+I', values, watermark: watermarks[table] ?? null, changes };
  });
  const position = (page.event ?? arrivals.length) - 1;
  const asked = arrivals[position];
  if (!asked) return null;

  const spell = (changes: string[]): string => JSON.stringify(changes.toSorted());
  const happened = spell(asked.changes.map(printChange));
  const choice = page.choices.findIndex(({ changes }) => spell(changes) === happened);
  return {
    question: {
      columns: result.columns.map(({ name }) => name),
      inputs: run.trace.inputs.map(({ table, columns }) => ({
        table,
        columns: columns.map(({ name }) => name),
      })),
      history: arrivals.slice(0, position),
      next: { table: asked.table, kind: asked.kind, values: asked.values },
    },
    outcome: {
      changes: asked.changes,
      choice: choice === -1 ? null : choice,
      explanationHtml: page.explanationHtml,
    },
  };
}
