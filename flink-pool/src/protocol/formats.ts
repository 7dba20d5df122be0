import { cellSchema, changeSchema, logicalTypeSchema } from '@streamfiddle/core/tables';
import { z } from 'zod';
import { failureSchema } from './statements';

/** The key or the value: its format's own options, and the columns that it holds under these names. */
const partSchema = z.object({
  format: z.string(),
  options: z.record(z.string(), z.string()),
  fields: z.array(z.object({ name: z.string(), position: z.int() })),
});

/** Where a table's columns lie in its messages. */
export const formatLayoutSchema = z.object({
  /** `metadata` is a metadata column's key. */
  columns: z.array(
    z.object({ name: z.string(), type: logicalTypeSchema, metadata: z.string().nullable() }),
  ),
  key: partSchema.nullable(),
  value: partSchema,
  /** A tombstone deletes its key. */
  upsert: z.boolean(),
  timeZone: z.string(),
});
export type FormatLayout = z.infer<typeof formatLayoutSchema>;

export const decodedMessageSchema = z.object({
  /** `exact` is null where the display text in `values` can be read back. */
  rows: z.array(changeSchema.extend({ exact: z.array(cellSchema).nullable() })),
  /** The key gave no row, so the message gives none. */
  keyless: z.boolean(),
  failure: failureSchema.nullable(),
  failedInKey: z.boolean(),
});
export type DecodedMessage = z.infer<typeof decodedMessageSchema>;
