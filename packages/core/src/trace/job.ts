import { z } from 'zod';
import { inputClockSchema, operatorProgressSchema } from './step';

/** One table that a job reads from table data or a stand-in. */
export const inputProgressSchema = inputClockSchema.extend({
  rows: z.number(),
  delayMs: z.number().nullable(),
  timeZone: z.string(),
  idleTimeoutMs: z.number().optional(),
  earliestEventTime: z.number().nullable(),
  latestEventTime: z.number().nullable(),
  /** Rows that arrived at or behind this input's watermark. */
  lateRows: z.number(),
  /** More rows come by themselves, from a generator or a running INSERT. */
  flowing: z.boolean(),
});
export type InputProgress = z.infer<typeof inputProgressSchema>;

export const jobProgressSchema = z.object({
  operators: z.array(operatorProgressSchema),
  inputs: z.array(inputProgressSchema),
});
export type JobProgress = z.infer<typeof jobProgressSchema>;
