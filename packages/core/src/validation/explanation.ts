import { z } from 'zod';
import { fiddleSchema, spanSchema } from '../fiddles/fiddle';
import { changeKindSchema } from '../tables/table';
import { adviceSchema } from '../trace/operator';

export const explanationRequestSchema = fiddleSchema.extend({
  /** The `statement` of a run's job. */
  statement: spanSchema,
  /** Plans it as a traced job is planned. */
  traced: z.boolean().default(false),
  /** By table, the changes that the job read, which may come from the script's own INSERTs. */
  changelogModes: z.record(z.string(), z.array(changeKindSchema)).default({}),
});
export type ExplanationRequest = z.output<typeof explanationRequestSchema>;

export const explanationSchema = z.object({
  /** Flink's EXPLAIN; null where Flink cannot explain the statement. */
  text: z.string().nullable(),
  advice: z.array(adviceSchema),
});
export type Explanation = z.infer<typeof explanationSchema>;
