import { readCell } from '../cells/cell';
import { INTEGER_BITS, isInteger, type DataType } from '../cells/data-type';
import type { Comparison } from './comparisons';
import { DAY_MILLISECONDS, formatTime } from './event-time';

/** The canonical text of a value, or null where the type cannot hold it. */
export function canonical(text: string, type: DataType): string | null {
  const reading = readCell(text, type);
  return 'value' in reading ? reading.value : null;
}

/** The nearest number that the type can hold. */
export function numberText(value: number, decimals: number, type: DataType): string {
  let places = isInteger(type) ? 0 : decimals;
  let largest = isInteger(type) ? 2 ** (INTEGER_BITS[type.kind] - 1) - 1 : Infinity;
  if (type.kind === 'DECIMAL') {
    places = Math.min(places, type.scale);
    largest = 10 ** (type.precision - type.scale) - 10 ** -places;
  }
  largest = Math.min(largest, type.kind === 'BIGINT' ? 9e18 : 1e20);
  return Math.max(-largest, Math.min(largest, value)).toFixed(places);
}

function beyondTime(literal: string, direction: number): string | null {
  const time = /^\d{4}-\d\d-\d\d/.test(literal) ? Date.parse(literal.slice(0, 10)) : NaN;
  if (Number.isNaN(time)) return null;
  return formatTime(time + direction * DAY_MILLISECONDS, 'yyyy-MM-dd') + literal.slice(10);
}

/**
 * A value that passes the comparison; `fraction` chooses among those that do. It stays short of
 * the column's next bound, so that it also passes the other half of a range.
 */
export function passingValue(
  { operator, literal }: Comparison,
  all: readonly Comparison[],
  type: DataType,
  fraction: number,
): string | null {
  if (operator === 'LIKE') return literal.replace(/^%/, 'a').replace(/%$/, '1').replaceAll('%', '');
  if (operator === 'IS NULL') return null;
  if (operator === '=' || operator === '<>') return literal;
  const direction = operator === '>' ? 1 : -1;
  const bound = Number(literal);
  if (literal.trim() === '' || !Number.isFinite(bound)) return beyondTime(literal, direction);
  const gaps = all.map((other) => (Number(other.literal) - bound) * direction);
  const room = Math.min(Math.abs(bound) / 2 || 10, ...gaps.filter((gap) => gap > 0));
  const places = literal.split('.')[1]?.length ?? 0;
  const whole = isInteger(type) || (type.kind === 'STRING' && places === 0);
  const decimals = whole ? 0 : Math.min(18, Math.max(2, places + 1));
  const smallest = 10 ** -(type.kind === 'DECIMAL' ? Math.min(decimals, type.scale) : decimals);
  const distance = smallest + Math.max(0, room - 2 * smallest) * fraction;
  return numberText(bound + direction * distance, decimals, type);
}

/** Whether the SQL wants rows that pass this comparison, rather than only mentioning its value. */
export function isWanted({ operator }: Comparison): boolean {
  return operator !== '<>' && operator !== 'IS NULL';
}

/** One row in this many passes a comparison in every column at once, so that ANDs match too. */
const PASSING_EVERY = 3;

/** Which of `count` wanted values row `index` takes, or null where it takes an ordinary one. */
export function wantedPosition(index: number, count: number): number | null {
  return count > 0 && index % PASSING_EVERY === 0 ? (index / PASSING_EVERY) % count : null;
}
