import { columnSchema } from '@streamfiddle/core/tables';
import { z } from 'zod';

export const importOptionsSchema = z.object({
  /** How to read a date such as 01/02/2024. */
  dates: z.enum(['day-first', 'month-first']).optional(),
  /** The decimal mark, which settles a number such as 1,234. */
  decimal: z.enum(['point', 'comma']).optional(),
  /** Columns to leave as they are written. */
  text: z.union([z.string().transform((name) => [name]), z.array(z.string())]).optional(),
});
export type ImportOptions = z.output<typeof importOptionsSchema>;

export const importNoticeSchema = z.object({
  message: z.string(),
  /** Counts from 1 below the header. */
  row: z.int().optional(),
  column: z.string().optional(),
  /** The option that would settle what the file leaves open. */
  option: z.enum(['dates', 'decimal']).optional(),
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
