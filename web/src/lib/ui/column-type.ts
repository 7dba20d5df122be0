import type { Column } from '@streamfiddle/core/tables';
import { isNumeric as isNumber, typeOf } from '@streamfiddle/table-data/cells';

const NOT_NULL = ' NOT NULL';

/** Whether a column is set flush right. */
export function isNumeric(column: Column | undefined): boolean {
  return column !== undefined && isNumber(typeOf(column));
}

/** A type as it fits under a column's name. */
export function shortType(column: Column): string {
  return typeOf(column).nullable ? column.type : column.type.slice(0, -NOT_NULL.length);
}
