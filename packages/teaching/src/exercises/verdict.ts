import { runErrorSchema } from '@streamfiddle/core/runs';
import { cellSchema, changeSchema } from '@streamfiddle/core/tables';
import { z } from 'zod';

/** A row as a run's `table` gives it, or a change as its `changelog` does. */
const comparedRowSchema = z.union([z.array(cellSchema), changeSchema]);
export type ComparedRow = z.infer<typeof comparedRowSchema>;

const failureSchema = z.enum([
  'error',
  'stopped',
  'no-result',
  'columns',
  'rows',
  'order',
  'hidden',
]);
export type Failure = z.infer<typeof failureSchema>;

/** Nothing in a verdict but `passed` and `failedHidden` depends on the hidden data. */
export const verdictSchema = z.object({
  passed: z.boolean(),
  missing: z.array(comparedRowSchema),
  unexpected: z.array(comparedRowSchema),
  /** The rows were right on the visible data, and wrong on some hidden data. */
  failedHidden: z.boolean(),
  error: runErrorSchema.optional(),
  failure: failureSchema.nullable(),
  /** The verdict in a sentence. */
  message: z.string(),
  /** Column names for the rows in `missing` and in `unexpected`. */
  expectedColumns: z.array(z.string()),
  actualColumns: z.array(z.string()),
  /** What a lesson has to say once its exercise is passed. */
  explanationHtml: z.string().optional(),
});
export type Verdict = z.infer<typeof verdictSchema>;

/** One line of an attempt's answer when it is asked for as NDJSON. */
export type AttemptUpdate =
  | { type: 'queued'; place: number }
  | { type: 'running' }
  | { type: 'verdict'; verdict: Verdict }
  | { type: 'refused'; error: string; code: string };
