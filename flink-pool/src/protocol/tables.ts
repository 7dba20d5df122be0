import { changeKindSchema, tableSchema } from '@streamfiddle/core/tables';
import { z } from 'zod';
import { failureSchema } from './statements';

const optionsSchema = z.record(z.string(), z.string());

/** Its options are final: those of LIKE, ALTER and hints included. */
export const engineTableSchema = tableSchema
  .omit({ span: true })
  .extend({ options: optionsSchema });

/** What the real connector's factory makes of a table. */
const realTableSchema = z.object({
  /** Why it refuses this use of the table. */
  refusal: failureSchema.nullable(),
  /** The changes that it gives or takes. Null if it refused before it could tell. */
  kinds: z.array(changeKindSchema).nullable(),
  lookup: z.boolean(),
});

/** The planner is about to read or write a table. */
export const tableUseSchema = z.object({
  role: z.enum(['source', 'sink']),
  table: engineTableSchema,
  /** Null where the engine lacks the table's connector, format or dialect. */
  real: realTableSchema.nullable(),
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
    /** Of `kinds`, the sink asks only for those that the query offers. */
    offered: z.boolean().optional(),
    /** What the real connector refuses fails the statement, and its sink chooses the kinds. */
    heldToReal: z.boolean().optional(),
    rowLevel: z.array(z.enum(['update', 'delete', 'truncate'])).optional(),
  }),
  z.object({ provider: z.literal('INVALID'), message: z.string() }),
]);
export type Binding = z.infer<typeof bindingSchema>;
