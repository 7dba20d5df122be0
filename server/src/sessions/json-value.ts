import type { Cell } from '@streamfiddle/core/tables';

export type JsonValue = string | number | boolean | null;

const EXACT_TYPE = /^(TINYINT|SMALLINT|INT|INTEGER|BIGINT|DECIMAL)\b/;
const FLOATING_TYPE = /^(FLOAT|DOUBLE)\b/;

/** A JSON number or boolean where that says exactly what Flink's text says, and else the text. */
export function jsonValue(cell: Cell, type: string): JsonValue {
  if (cell === null) return null;
  if (type.startsWith('BOOLEAN')) return cell.toUpperCase() === 'TRUE';
  const number = Number(cell);
  if (FLOATING_TYPE.test(type))
    return Number.isFinite(number) && !Object.is(number, -0) ? number : cell;
  if (!EXACT_TYPE.test(type) || Math.abs(number) > Number.MAX_SAFE_INTEGER) return cell;
  const trimmed = cell.includes('.') ? cell.replace(/\.?0*$/, '') : cell;
  return String(number) === trimmed ? number : cell;
}
