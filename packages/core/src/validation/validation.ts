import { z } from 'zod';
import { runErrorSchema } from '../runs/run-error';
import { expressionSchema } from '../tables/expression';
import { tableSchema } from '../tables/table';
import { statementFactsSchema } from './statement';

/** What a script asks of its tables, which their generated rows are made to suit. */
export const usageSchema = z.object({
  /** All that it compares and computes, with each column followed to its table. */
  expressions: z.array(expressionSchema),
  /** The tables that it writes. */
  written: z.array(z.string()),
});
export type Usage = z.infer<typeof usageSchema>;

/** What Flink makes of a fiddle's text without starting a job. */
export const validationSchema = z.object({
  error: runErrorSchema.nullable(),
  /** The tables and views declared before any error. */
  tables: z.array(tableSchema),
  statements: z.array(statementFactsSchema),
  /** Of the statements before any error, and only if it was asked for. */
  usage: usageSchema.optional(),
});
export type Validation = z.infer<typeof validationSchema>;
