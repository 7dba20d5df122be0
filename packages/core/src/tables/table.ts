import { z } from 'zod';
import { spanSchema } from '../fiddles/fiddle';
import type { Origin } from '../trace/origin';
import { expressionSchema } from './expression';
import { logicalTypeSchema } from './logical-type';

export const changeKindSchema = z.enum(['+I', '-U', '+U', '-D']);
export type ChangeKind = z.infer<typeof changeKindSchema>;

/** Flink's display text, or null for SQL NULL. Never a number or a Date, which would round. */
export const cellSchema = z.string().nullable();
export type Cell = z.infer<typeof cellSchema>;

export const changeSchema = z.object({ kind: changeKindSchema, values: z.array(cellSchema) });
export type Change = z.infer<typeof changeSchema>;

export const columnSchema = z.object({
  name: z.string(),
  /** Flink's own summary, such as `DECIMAL(10, 2) NOT NULL`: for people, and for SQL. */
  type: z.string(),
  /** Absent where Flink did not give the column, as in an import, and in what 0.1.0 stored. */
  logicalType: logicalTypeSchema.optional(),
});
export type Column = z.infer<typeof columnSchema>;

export const tableColumnSchema = columnSchema.extend({
  /** Table data holds physical and metadata columns; Flink works out computed ones. */
  origin: z.enum(['physical', 'metadata', 'computed']),
  /** A computed column's SQL, or a metadata column's key. */
  expression: z.string().nullable(),
  /** A computed column's expression as structure. */
  formula: expressionSchema.optional(),
});
export type TableColumn = z.infer<typeof tableColumnSchema>;

/** A table or view as Flink's catalog resolves it. What 0.1.0 stored lacks all that is optional. */
export const tableSchema = z.object({
  /** Bare in the default database, otherwise `database.table`. */
  name: z.string(),
  kind: z.enum(['table', 'view']),
  connector: z.string().nullable(),
  /** With what LIKE and ALTER have made of them, and without any that holds a secret. */
  options: z.record(z.string(), z.string()).optional(),
  columns: z.array(tableColumnSchema),
  primaryKey: z.array(z.string()),
  watermark: z
    .object({ column: z.string(), expression: z.string(), formula: expressionSchema.optional() })
    .nullable(),
  /** The statement that declared it. */
  span: spanSchema.optional(),
});
export type Table = z.infer<typeof tableSchema>;

/** One event of a table's input. */
export interface InputRow {
  kind: ChangeKind;
  /** One cell per physical or metadata column, in declared order. Nested values are JSON. */
  values: Cell[];
  /** A change format gave it this kind, so Flink hears of it as it is, even if its key repeats. */
  verbatim?: true;
  partition: string | null;
  /** Arrival order across tables. */
  order: number | null;
  /**
   * Milliseconds that pass before it arrives, from `_wait`. Absent where the data does not say.
   */
  waitMs?: number;
  /** Where the run's own clock stood when an INSERT wrote it. */
  writtenAt?: number;
  /** When the broker took it, in epoch milliseconds, where it comes from a message that says so. */
  brokerTime?: number;
  /** Where an INSERT wrote it: whether it is that statement's first row. */
  burst?: 'starts' | 'goes-on';
  /** Its place in the table's data, or its message's line, from 0. */
  dataRow?: number | undefined;
  /** Where a recorded INSERT wrote it. */
  origin?: Origin;
}
