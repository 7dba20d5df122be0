import { modeSchema } from '@streamfiddle/core/fiddles';
import { z } from 'zod';

/** A fiddle as answers hold it: every field is there, in its one spelling. */
export const fiddleAnswerSchema = z.object({
  schema: z.string(),
  query: z.string(),
  mode: modeSchema,
  data: z.record(z.string(), z.string()),
  keepOpen: z.boolean(),
});
