import { z } from 'zod';
import { choicesSchema } from './choice-schemas';

export const modeSchema = z.enum(['streaming', 'batch']);
export type Mode = z.infer<typeof modeSchema>;

export const panelSchema = z.enum(['schema', 'query']);
export type Panel = z.infer<typeof panelSchema>;

/** A mode as requests may spell it: in any letter case. */
export const modeInputSchema = z.string().toLowerCase().pipe(modeSchema);

/** The tool whose output wraps a table's messages: `kcat -J`, or Kafka's console consumer. */
export const messageEnvelopeSchema = z.enum(['kcat', 'console']);
export type MessageEnvelope = z.infer<typeof messageEnvelopeSchema>;

export const fiddleSchema = z.object({
  schema: z.string().default(''),
  query: z.string(),
  mode: modeInputSchema.default('streaming'),
  /** CSV text with a header, by table name. */
  data: z.record(z.string(), z.string()).default({}),
  /** The input does not end after its last row, as a real topic does not. */
  keepOpen: z.boolean().default(false),
  /** Raw messages, one a line, by table name. A table has data or messages, never both. */
  messages: z.record(z.string(), z.string()).optional(),
  /** By table name. Without one, each line is a message's value. */
  messageEnvelope: z.record(z.string(), messageEnvelopeSchema).optional(),
  ...choicesSchema.shape,
});
export type Fiddle = z.output<typeof fiddleSchema>;
export type FiddleInput = z.input<typeof fiddleSchema>;

/** A range of one panel's text, in CodeMirror's offsets. */
export const spanSchema = z.object({ panel: panelSchema, from: z.int(), to: z.int() });
export type Span = z.infer<typeof spanSchema>;
