import type { NullReason } from '@streamfiddle/core/messages';
import type { Change, Table, TableColumn } from '@streamfiddle/core/tables';
import { dataColumns, typeOf, type DataType } from '@streamfiddle/table-data/cells';

const IN_PRODUCTION =
  'In production the format lets that pass, and the job then fails or goes wrong.';

function typeAt(column: TableColumn | undefined, fields: string[]): DataType | undefined {
  return fields.reduce<DataType | undefined>(
    (type, name) =>
      type?.kind === 'ROW' ? type.fields.find((it) => it.name === name)?.type : undefined,
    column && typeOf(column),
  );
}

/** Names the NOT NULL column or field that these rows leave NULL. A deletion needs only its key. */
export function nullInNotNull(table: Table, rows: Change[], nulls: NullReason[]): string | null {
  const columns = dataColumns(table);
  const empty = columns.find(
    (column, at) =>
      column.origin === 'physical' &&
      !typeOf(column).nullable &&
      rows.some(
        ({ kind, values }) =>
          values[at] === null && (kind !== '-D' || table.primaryKey.includes(column.name)),
      ),
  );
  const reason = nulls.find(({ column, fields }) => {
    if (empty) return column === empty.name;
    const within = columns.find(({ name }) => name === column);
    return fields.length > 0 && typeAt(within, fields)?.nullable === false;
  });
  const place = reason ? [reason.column, ...reason.fields].join('.') : empty?.name;
  if (place === undefined) return null;
  const because = reason ? ` ${reason.message}` : '';
  return `${place} is NOT NULL, and gets no value.${because} ${IN_PRODUCTION}`;
}
