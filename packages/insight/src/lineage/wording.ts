import type { Cell } from '@streamfiddle/core/tables';
import type { Operator } from '@streamfiddle/core/trace';
import { formatInterval } from '../plan';
import type { Row } from './rows';

const LONGEST_VALUE = 40;
const MOST_VALUES = 4;

export function showCell(cell: Cell | undefined): string {
  if (cell === null || cell === undefined) return 'NULL';
  return cell.length > LONGEST_VALUE ? `${cell.slice(0, LONGEST_VALUE)}…` : cell;
}

/** An input row by its number, if the row is nothing but that; else by its values. */
export function nameOf(row: Row): string {
  let earliest = row;
  while (!earliest.event && !earliest.share && !earliest.isSummary) {
    const [only, other] = earliest.parts;
    if (!only || other) break;
    earliest = only.row;
  }
  if (earliest.event) return earliest.event.label;
  const more = row.values.length > MOST_VALUES ? ', …' : '';
  return `the row (${row.values.slice(0, MOST_VALUES).map(showCell).join(', ')}${more})`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Such as `` `user` = ana``. */
export function describeKey({ keys }: Operator, key: readonly Cell[]): string {
  if (keys.length !== key.length) return `the key (${key.map(showCell).join(', ')})`;
  return keys.map((name, at) => `\`${name}\` = ${showCell(key[at])}`).join(' and ');
}

/** The same after `for`, or nothing where all rows share one key. */
export function forKey(operator: Operator, key: readonly Cell[]): string {
  return key.length === 0 ? '' : ` for ${describeKey(operator, key)}`;
}

export function describeTtl({ ttlMs }: Operator, side = 0): string {
  const ttl = ttlMs?.[side] ?? ttlMs?.[0];
  return ttl ? `the state TTL of ${formatInterval(ttl)}` : 'the state TTL';
}
