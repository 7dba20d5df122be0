import { changeKindSchema, tableSchema } from '@streamfiddle/core/tables';
import { z } from 'zod';

const optionsSchema = z.record(z.string(), z.string());

/** Its options are final: those of LIKE, ALTER and hints included. */
export const engineTableSchema = tableSchema
  .omit({ span: true })
  .extend({ options: optionsSchema });

/** The planner is about to read or write a table. */
export const tableUseSchema = z.object({
  role: z.enum(['source', 'sink']),
  table: engineTableSchema,
});
export type TableUse = z.infer<typeof tableUseSchema>;

/** What serves a table. */
export const bindingSchema = z.discriminatedUnion('provider', [
  z.object({ provider: z.literal('STOCK'), options: optionsSchema }),
  z.object({ provider: z.literal('KAFKA'), options: optionsSchema }),
  z.object({ provider: z.literal('FAKER') }),
  z.object({
    provider: z.literal('WORKER'),
    /** A sink with none takes whatever changes the query gives. */
    kinds: z.array(changeKindSchema).nullable(),
    bounded: z.boolean().optional(),
    lookup: z.boolean().optional(),
  }),
  z.object({ provider: z.literal('INVALID'), message: z.string() }),
]);
export type Binding = z.infer<typeof bindingSchema>;
