import { z } from 'zod';
import { fiddleSchema } from './fiddle';

/** The `?run=` of a link that shows no run, although someone else has recorded one. */
export const NO_RUN = 'none';

export const linkRequestSchema = fiddleSchema.extend({
  runId: z.string().nullish().describe('A run of this fiddle, as it was before masking.'),
  seq: z.int().positive().optional().describe("The run's last event to record."),
  keepSecrets: z.boolean().default(false),
});
export type LinkRequest = z.output<typeof linkRequestSchema>;

export const linkSchema = z.object({
  shortCode: z.string(),
  run: z.string().nullable().describe("The link's `?run=`, if it needs one."),
  runId: z.string().optional().describe('Its recording, to read like any run.'),
  token: z.string().describe('Takes the link down.'),
});
export type Link = z.infer<typeof linkSchema>;

export const withdrawalSchema = z.object({
  gone: z.boolean().describe('False if the fiddle stays, because someone else has saved it too.'),
});
export type Withdrawal = z.infer<typeof withdrawalSchema>;
