/** A user who keeps working through the faults, and remembers what was acknowledged. */
export interface Actor {
  /** One piece of work. It may throw, as a request may fail during a fault. */
  act(): Promise<void>;
  /** How many pieces of work have succeeded. */
  readonly done: number;
  /** Once all is calm: every promise that was broken. */
  audit(): Promise<string[]>;
  close?(): void;
}

/** Numbers from 0 up to 1. */
export type Random = () => number;

export function seededRandom(seed: number): Random {
  const modulus = 2 ** 31 - 1;
  let state = (Math.imul(seed + 1, 0x9e3779b1) >>> 0) % modulus || 1;
  return () => (state = (state * 48_271) % modulus) / modulus;
}

export function pick<Item>(items: readonly Item[], random: Random): Item {
  return items[Math.floor(random() * items.length)] as Item;
}

export function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  return items
    .map((item) => ({ item, place: random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);
}
