import { z } from 'zod';

/**
 * An expression as Flink has resolved it. `type` is the kind of a logical type. An INTERVAL is in
 * milliseconds, and one of type MONTHS in months.
 */
export type Expression =
  /** `path` is the column, and then the fields within it. */
  | { is: 'column'; table: string; path: string[] }
  | { is: 'literal'; value: string | null; type: string }
  | { is: 'call'; name: string; operands: Expression[]; type: string }
  /** It is too deep or too large, or comes from no table. */
  | { is: 'unknown' };

export const expressionSchema: z.ZodType<Expression> = z.discriminatedUnion('is', [
  z.object({ is: z.literal('column'), table: z.string(), path: z.array(z.string()) }),
  z.object({ is: z.literal('literal'), value: z.string().nullable(), type: z.string() }),
  z.object({
    is: z.literal('call'),
    name: z.string(),
    operands: z.array(z.lazy(() => expressionSchema)),
    type: z.string(),
  }),
  z.object({ is: z.literal('unknown') }),
]);
