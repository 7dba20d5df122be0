import { z } from 'zod';
import { flinkSchema } from '../fiddles/choice-schemas';
import { runErrorSchema } from '../runs/run-error';
import { runRequestSchema } from '../runs/run-request';

/** A request that has failed, with its error. */
export const trialRequestSchema = runRequestSchema.extend({
  error: runErrorSchema.pick({ code: true, message: true, panel: true, from: true }),
});
export type TrialRequest = z.output<typeof trialRequestSchema>;

export const trialSchema = z.object({
  /** A version on which the failed statement has just run. */
  runsOn: flinkSchema.nullable(),
  /** One on which it is likely to, and that would have to be fetched to tell. */
  untried: flinkSchema.nullable(),
});
export type Trial = z.infer<typeof trialSchema>;
