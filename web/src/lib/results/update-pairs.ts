import type { Change } from '@streamfiddle/core/tables';

/** Flink writes an update's halves together, or all the -U of one event and then all its +U. */
const FARTHEST = 64;

/** The index of the +U that belongs to a -U, or the other way round. */
export function otherHalf(changelog: Change[], index: number): number | null {
  const kind = changelog[index]?.kind;
  if (kind !== '-U' && kind !== '+U') return null;
  const direction = kind === '-U' ? 1 : -1;
  const runLength = (from: number, step: number, wanted: string): number => {
    let length = 0;
    while (length < FARTHEST && changelog[from + length * step]?.kind === wanted) length++;
    return length;
  };
  const toBorder = runLength(index, direction, kind);
  const size = toBorder + runLength(index - direction, -direction, kind);
  const others = runLength(index + toBorder * direction, direction, kind === '-U' ? '+U' : '-U');
  return others === size ? index + size * direction : null;
}
