import { madeChoices } from '@streamfiddle/core/fiddles';
import type { RunRequest, RunState } from '@streamfiddle/core/runs';
import type { Change, Column } from '@streamfiddle/core/tables';
import { endsAllInput } from '@streamfiddle/core/trace';
import type { Attempt, Exercise, TableData } from './exercise';
import { declaredTables } from './given-tables';

/** A query that never ends must not keep a learner, or a place on the worker, waiting. */
export const ATTEMPT_LIMITS = { rows: 20_000, seconds: 30 } as const;

export interface AnswerResult {
  sink: string | null;
  columns: Column[];
  key: number[];
  /** The changelog, cut into what each input event caused; one piece where it was not traced. */
  steps: Change[][];
}

/** What a run produced, as far as an exercise cares. A solution's answer is stored as JSON. */
export interface Answer {
  results: AnswerResult[];
}

function schemaFor({ schema, editableSchema, bareSchema }: Exercise, attempt: Attempt): string {
  if (editableSchema) return attempt.schema ?? schema;
  if (bareSchema === undefined) return schema;
  // The author's own script, tables and all, is an answer too.
  const given = declaredTables(schema);
  return declaredTables(attempt.query).some((name) => given.includes(name)) ? bareSchema : schema;
}

/**
 * The run that answers an exercise. An input that stays open is run as a traced one that ends:
 * the run then finishes by itself, and `readAnswer` leaves out what the end released.
 */
export function attemptRequest(exercise: Exercise, attempt: Attempt, data: TableData): RunRequest {
  return {
    schema: schemaFor(exercise, attempt),
    query: attempt.query,
    mode: exercise.mode,
    data,
    keepOpen: false,
    ...madeChoices(exercise),
    trace: exercise.mode === 'streaming' && (exercise.keepOpen || exercise.compare === 'changelog'),
    limits: ATTEMPT_LIMITS,
  };
}

export function solutionRequest(exercise: Exercise, data: TableData): RunRequest {
  const request = attemptRequest(exercise, { query: exercise.solution }, data);
  return { ...request, schema: exercise.solutionSchema ?? exercise.schema };
}

/** An input that ends before the others has an `end` step of its own, which names its table. */
export function readAnswer(run: RunState, keepOpen: boolean): Answer {
  const results = run.results.map(({ sink, columns, key, changelog }, index) => {
    if (run.trace?.result !== index) return { sink, columns, key, steps: [changelog] };
    const end = run.trace.steps.findIndex(endsAllInput);
    const beforeEnd = end === -1 ? run.trace.steps : run.trace.steps.slice(0, end);
    const cuts = beforeEnd.map((step) => step.rowsAfter);
    if (!keepOpen || end === -1) cuts.push(changelog.length);
    const steps = cuts.map((cut, step) => changelog.slice(cuts[step - 1] ?? 0, cut));
    return { sink, columns, key, steps: steps.filter((changes) => changes.length > 0) };
  });
  return { results };
}
