import type { Table } from '@streamfiddle/core/tables';

/** A table from its columns' types by name. `AS …` makes a computed column. */
export function tableOf(
  name: string,
  columns: Record<string, string>,
  { key = [], rowtime }: { key?: string[]; rowtime?: string } = {},
): Table {
  return {
    name,
    kind: 'table',
    connector: 'kafka',
    columns: Object.entries(columns).map(([column, type]) =>
      type.startsWith('AS ')
        ? { name: column, type: 'TIMESTAMP(3)', origin: 'computed', expression: type.slice(3) }
        : { name: column, type, origin: 'physical', expression: null },
    ),
    primaryKey: key,
    watermark: rowtime ? { column: rowtime, expression: rowtime } : null,
  };
}
