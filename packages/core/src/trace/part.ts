import { z } from 'zod';
import { spanSchema } from '../fiddles/fiddle';

/** One use of a CTE or view by a job's statement, and where its rows are in the plan. */
export const partSchema = z.object({
  kind: z.enum(['cte', 'view']),
  /** As the run option `part` takes it. */
  name: z.string(),
  /** Its whole definition. */
  span: spanSchema,
  nameSpan: spanSchema,
  /** The operator that ends it. Null where no one operator does, or none can be told. */
  operator: z.int().nullable(),
  /**
   * `exact`: that operator emits its rows and columns. `columns`: its rows, but with the columns
   * that the query goes on to use. `merged`: the optimiser may have mixed it with the SQL around
   * it, so only the run option `part` shows its own rows.
   */
  fit: z.enum(['exact', 'columns', 'merged']),
});
export type Part = z.infer<typeof partSchema>;
