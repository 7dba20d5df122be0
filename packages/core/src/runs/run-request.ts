import { z } from 'zod';
import { fiddleSchema } from '../fiddles/fiddle';

export const runRequestSchema = fiddleSchema.extend({
  /** Can only lower the operator's caps. */
  limits: z
    .object({ rows: z.int().positive().optional(), seconds: z.number().positive().optional() })
    .optional(),
  /** Skips stored results. */
  fresh: z.boolean().optional(),
  /** True traces the last result; a number traces the result with that index. */
  trace: z.union([z.boolean(), z.int().nonnegative()]).optional(),
  /** Adds Flink's EXPLAIN, with changelog modes and advice, to each job. */
  explain: z.boolean().optional(),
});
export type RunRequest = z.output<typeof runRequestSchema>;
export type RunRequestInput = z.input<typeof runRequestSchema>;
