import { columnSchema } from '@streamfiddle/core/tables';
import { z } from 'zod';

const repeatable = z.union([z.string().transform((one) => [one]), z.array(z.string())]);

export const importOptionsSchema = z.object({
  /** How to read a date such as 01/02/2024. */
  dates: z.enum(['day-first', 'month-first']).optional(),
  /** The decimal mark, which settles a number such as 1,234. */
  decimal: z.enum(['point', 'comma']).optional(),
  /** Columns to leave as they are written. */
  text: repeatable.optional(),
  /** Columns whose type is known, as `name:TYPE`. A file with no header takes them in order. */
  type: repeatable.optional(),
  /** Whether a few cells that do not fit make their column text, or stay in it as written. */
  badCells: z.enum(['text', 'mark']).optional(),
  /** `all` keeps the rows that look like totals or units. */
  rows: z.enum(['data', 'all']).optional(),
});
export type ImportOptions = z.output<typeof importOptionsSchema>;

export const importNoticeSchema = z.object({
  message: z.string(),
  /** Counts from 1 below the header. */
  row: z.int().optional(),
  column: z.string().optional(),
  /** The option that would settle what the file leaves open. */
  option: z.enum(['dates', 'decimal']).optional(),
  /** The text that the option decides about, and what each of its values makes of it. */
  written: z.string().optional(),
  readings: z.record(z.string(), z.string()).optional(),
  /** How many cells of the column do not fit its type, and were left as written. */
  badCells: z.int().optional(),
  /** Another type that the column may be meant to have. */
  orType: z.string().optional(),
  /** Rows were left out that `rows=all` would keep. */
  skipped: z.boolean().optional(),
  /** The query parameters that change what the notice tells of. */
  fix: z.string().optional(),
});
export type ImportNotice = z.infer<typeof importNoticeSchema>;

export const importedTableSchema = z.object({
  /** Without `_kind`, `_partition` and `_order`, which only the CSV holds. */
  columns: z.array(columnSchema),
  csv: z.string(),
  rowCount: z.int(),
  notices: z.array(importNoticeSchema),
});
export type ImportedTable = z.infer<typeof importedTableSchema>;
