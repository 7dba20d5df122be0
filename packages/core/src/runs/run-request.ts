import { z } from 'zod';
import { fiddleSchema, spanSchema } from '../fiddles/fiddle';

export const runRequestSchema = fiddleSchema.extend({
  /** Can only lower the operator's caps. */
  limits: z
    .object({ rows: z.int().positive().optional(), seconds: z.number().positive().optional() })
    .optional(),
  /** Skips stored results. */
  fresh: z.boolean().optional(),
  /** What the real connector would refuse fails the run, where it is otherwise a notice. */
  strict: z.boolean().optional(),
  /** False gives every table a stand-in, even where the operator has opened a real topic. */
  realTopics: z.boolean().optional(),
  /** True traces the last result; a number traces the result with that index. */
  trace: z.union([z.boolean(), z.int().nonnegative()]).optional(),
  /** Adds Flink's EXPLAIN, with changelog modes and advice, to each job. */
  explain: z.boolean().optional(),
  /** Runs only this text, after the statements above it that set things up. */
  selection: spanSchema
    .refine(({ from, to }) => from >= 0 && from < to, '`from` must be at least 0, and below `to`')
    .optional(),
  /** The only result is this CTE or view, over the same input. */
  part: z.string().min(1).max(1000).optional(),
});
export type RunRequest = z.output<typeof runRequestSchema>;
export type RunRequestInput = z.input<typeof runRequestSchema>;
