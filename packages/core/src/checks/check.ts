import { z } from 'zod';
import { runErrorSchema } from '../runs/run-error';
import { tableSchema } from '../tables/table';

/** What Flink makes of a fiddle's text without starting a job. */
export const checkSchema = z.object({
  error: runErrorSchema.nullable(),
  /** The tables and views declared before any error. */
  tables: z.array(tableSchema),
});
export type Check = z.infer<typeof checkSchema>;
