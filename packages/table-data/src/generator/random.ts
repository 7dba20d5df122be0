import { hashText } from '@streamfiddle/core/fiddles';

/** A number from 0 up to 1 that depends only on its arguments, so any row can be made alone. */
export type Random = (index: number, draw?: number) => number;

function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

export function createRandom(...names: string[]): Random {
  const seed = hashText(names.join('\n'));
  return (index, draw = 0) => scramble(scramble(seed + draw) ^ scramble(index + 1)) / 2 ** 32;
}

/** The item at a position, counting round and round the list. */
export function cycle<Item>(items: readonly Item[], position: number): Item {
  return items[Math.floor(position) % items.length] as Item;
}
