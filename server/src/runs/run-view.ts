import {
  noticeSchema,
  runErrorSchema,
  runStatusSchema,
  stopReasonSchema,
  type RunState,
} from '@streamfiddle/core/runs';
import { cellSchema, changeSchema, columnSchema, tableSchema } from '@streamfiddle/core/tables';
import { stepSchema, waitingSchema, withoutRecording } from '@streamfiddle/core/trace';
import { z } from 'zod';

/** What a step recorded of each operator is in the log, and is read through routes of its own. */
export const stepViewSchema = stepSchema.omit({ probes: true, state: true });

export const runViewSchema = z.object({
  id: z.string(),
  status: runStatusSchema,
  stopReason: stopReasonSchema.nullable(),
  cached: z.boolean(),
  elapsedMs: z.number(),
  results: z.array(
    z.object({
      sink: z.string().nullable(),
      columns: z.array(columnSchema.omit({ logicalType: true })),
      changelog: z.array(changeSchema),
      table: z.array(z.array(cellSchema)),
    }),
  ),
  notices: z.array(noticeSchema),
  error: runErrorSchema.nullable(),
  steps: z.array(stepViewSchema).optional().describe('One for each input event of a traced run.'),
  endStep: stepViewSchema.nullable().optional().describe('What the end of input released.'),
  waiting: z.array(waitingSchema),
  place: z.int().nullable().describe('In the queue; 1 is next.'),
  flinkVersion: z.string().nullable(),
  tables: z.array(tableSchema),
  seq: z.int().describe('The last event in this view: the cursor to read on from.'),
});
export type RunView = z.infer<typeof runViewSchema>;

export function viewOfRun(id: string, state: RunState): RunView {
  const { status, stopReason, cached, elapsedMs, notices, error, trace } = state;
  const { waiting, place, flinkVersion, tables, seq } = state;
  // `filter` skips the holes that a result announced out of order leaves for a moment.
  const results = state.results.filter(Boolean).map(({ sink, columns, changelog, table }) => ({
    sink,
    columns: columns.map(({ name, type }) => ({ name, type })),
    changelog,
    table: table.rows().map((row) => row.values),
  }));
  const all = trace?.steps.map(withoutRecording);
  const steps = all && {
    steps: all.filter((step) => step.event !== 'end'),
    endStep: all.find((step) => step.event === 'end') ?? null,
  };
  return {
    id,
    status,
    stopReason,
    cached,
    elapsedMs,
    results,
    notices,
    error,
    ...steps,
    waiting,
    place,
    flinkVersion,
    tables,
    seq,
  };
}
