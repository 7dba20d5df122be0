import type { Cell, LogicalType } from '@streamfiddle/core/tables';
import { isNumeric } from '@streamfiddle/table-data/cells';

export type JsonValue = string | number | boolean | null;

/** A JSON number or boolean where that says exactly what Flink's text says, and else the text. */
export function jsonValue(cell: Cell, type: LogicalType): JsonValue {
  if (cell === null) return null;
  if (type.kind === 'BOOLEAN') return cell.toUpperCase() === 'TRUE';
  const number = Number(cell);
  if (type.kind === 'FLOAT' || type.kind === 'DOUBLE')
    return Number.isFinite(number) && !Object.is(number, -0) ? number : cell;
  if (!isNumeric(type) || Math.abs(number) > Number.MAX_SAFE_INTEGER) return cell;
  const trimmed = cell.includes('.') ? cell.replace(/\.?0*$/, '') : cell;
  return String(number) === trimmed ? number : cell;
}
