import { choicesSchema, fiddleSchema, modeSchema } from '@streamfiddle/core/fiddles';
import { z } from 'zod';

/** A fiddle as answers hold it: each field in its one spelling. */
export const fiddleAnswerSchema = z.object({
  schema: z.string(),
  query: z.string(),
  mode: modeSchema,
  data: z.record(z.string(), z.string()),
  keepOpen: z.boolean(),
  ...fiddleSchema.pick({ messages: true, messageEnvelope: true }).shape,
  ...choicesSchema.shape,
});
