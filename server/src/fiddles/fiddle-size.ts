import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import { Refusal } from '../http/refusal';

function tooLarge(what: string, size: number, limit: number, unit: string): Refusal {
  const figure = (count: number): string => count.toLocaleString('en');
  return new Refusal(
    413,
    'TOO_LARGE',
    `The ${what} has ${figure(size)} ${unit}; the limit is ${figure(limit)}.`,
  );
}

/** Refuses a fiddle that is over a limit, and names the limit. */
export function assertFiddleFits(fiddle: Fiddle, limits: Limits): void {
  for (const panel of ['schema', 'query'] as const) {
    const { length } = fiddle[panel];
    if (length > limits.panelCharacters)
      throw tooLarge(panel, length, limits.panelCharacters, 'characters');
  }
  const sum = (texts: string[]): number =>
    texts.reduce((bytes, text) => bytes + Buffer.byteLength(text), 0);
  const bytes = sum(Object.values(fiddle.data));
  if (bytes > limits.tableDataBytes)
    throw tooLarge('table data', bytes, limits.tableDataBytes, 'bytes');
  const names = sum(Object.keys(fiddle.data));
  if (names > limits.panelCharacters)
    throw tooLarge('list of table names', names, limits.panelCharacters, 'bytes');
}
