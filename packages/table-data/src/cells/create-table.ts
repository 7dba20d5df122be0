import type { Column } from '@streamfiddle/core/tables';
import { writeIdentifier } from '@streamfiddle/sql';
import { typeOf } from './data-type';

/** A heading or a file's name as a name for SQL: `Order ID` is `order_id`, `orderId` stays. */
export function sqlName(written: string): string {
  const text = written.trim();
  if (/^[a-z_]\w*$/.test(text) && !/^_[A-Z]/.test(text)) return text;
  return (text.toLowerCase().match(/[\p{L}\p{M}\p{N}_]+/gu) ?? []).join('_');
}

/** The columns that a watermark can be declared on. */
export function eventTimeColumns(columns: readonly Column[]): string[] {
  return columns
    .filter((column) => {
      const type = typeOf(column);
      return (type.kind === 'TIMESTAMP' || type.kind === 'TIMESTAMP_LTZ') && type.precision <= 3;
    })
    .map(({ name }) => name);
}

/** A table with no connector, which reads the fiddle's data. */
export function createTableSql(
  name: string,
  columns: readonly Column[],
  eventTime: string | null = null,
): string {
  const parts = columns.map((column) => `${writeIdentifier(column.name)} ${column.type}`);
  if (eventTime !== null) {
    const time = writeIdentifier(eventTime);
    parts.push(`WATERMARK FOR ${time} AS ${time} - INTERVAL '5' SECOND`);
  }
  return `CREATE TABLE ${writeIdentifier(name)} (\n  ${parts.join(',\n  ')}\n);`;
}
