import type { Step } from './step';

/** Which row of its table an event is, from 1: its number in the Data tab, or else the next after those. */
export class EventNumbers {
  readonly #highest = new Map<string | null, number>();

  /** Give it each step once, in order. Null for one that brings no row. */
  next({ event, table, dataRow }: Step): number | null {
    if (event !== 'row') return null;
    const highest = this.#highest.get(table) ?? 0;
    const number = (dataRow ?? highest) + 1;
    this.#highest.set(table, Math.max(highest, number));
    return number;
  }
}
