import type { Column } from '@streamfiddle/core/tables';
import { isNumeric as isNumber, typeOf } from '@streamfiddle/table-data/cells';

const NOT_NULL = ' NOT NULL';

/** Give the column where there is one: it has Flink's own structure of the type. */
function columnOf(column: Column | string): Column {
  return typeof column === 'string' ? { name: '', type: column } : column;
}

/** Whether a column is set flush right. */
export function isNumeric(column: Column | string | undefined): boolean {
  return Boolean(column) && isNumber(typeOf(columnOf(column ?? '')));
}

/** A type as it fits under a column's name: without NOT NULL, or the mark of a time attribute. */
export function shortType(column: Column | string): string {
  const { type: text } = columnOf(column);
  const type = typeOf(columnOf(column));
  if (type.kind === 'TIMESTAMP' || type.kind === 'TIMESTAMP_LTZ') {
    return `${type.kind}(${type.precision})`;
  }
  return type.nullable ? text : text.slice(0, -NOT_NULL.length);
}
