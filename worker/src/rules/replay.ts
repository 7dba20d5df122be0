import type { Change } from '@streamfiddle/core/tables';

/** The branches of a job drift apart by less than this many rows. */
const MOST_OVERTAKING = 10_000;

function identity({ kind, values }: Change): string {
  return JSON.stringify([kind, values]);
}

/**
 * Tells the rows of a replay that a result's log has from those that are new. It goes by their
 * content, since the two sides of a join or a union race and never mix the same way twice.
 */
export class Replay {
  /** The logged rows that have yet to come again. */
  readonly #owed = new Map<string, { change: Change; times: number }>();
  #owedRows: number;
  /** Rows that have rolled out of the log, and so can only be counted off. */
  #forgotten: number;
  /** The log still has all of its rows. */
  readonly whole: boolean;
  /** Rows that the log lacks. They are new only if all that it has comes again. */
  readonly fresh: Change[] = [];

  /** `kept` holds the latest of the `logged` rows. */
  constructor(logged: number, kept: Change[]) {
    const known = kept.slice(-logged);
    for (const change of known) {
      const times = (this.#owed.get(identity(change))?.times ?? 0) + 1;
      this.#owed.set(identity(change), { change, times });
    }
    this.#owedRows = known.length;
    this.#forgotten = logged - known.length;
    this.whole = this.#forgotten === 0;
  }

  get complete(): boolean {
    return this.#owedRows + this.#forgotten === 0;
  }

  get hopeless(): boolean {
    return this.fresh.length > this.#owedRows + MOST_OVERTAKING;
  }

  take(change: Change): void {
    const owed = this.#owed.get(identity(change));
    if (owed && owed.times > 0) {
      owed.times--;
      this.#owedRows--;
    } else if (this.#forgotten > 0) {
      this.#forgotten--;
    } else {
      this.fresh.push(change);
    }
  }

  /** The rows past as many as the log has. */
  surplus(): Change[] {
    return this.fresh.slice(this.#owedRows);
  }

  /** The changes that turn the table of a whole log into the table of the replay. */
  corrections(): Change[] {
    const balance = new Map<string, { values: Change['values']; times: number }>();
    const add = ({ kind, values }: Change, times: number): void => {
      const row = JSON.stringify(values);
      const before = balance.get(row)?.times ?? 0;
      balance.set(row, { values, times: before + (kind.startsWith('+') ? times : -times) });
    };
    for (const { change, times } of this.#owed.values()) add(change, -times);
    for (const change of this.fresh) add(change, 1);
    const changes = (kind: '-D' | '+I', sign: number): Change[] =>
      [...balance.values()].flatMap(({ values, times }) =>
        Array.from({ length: Math.max(0, times * sign) }, () => ({ kind, values })),
      );
    return [...changes('-D', -1), ...changes('+I', 1)];
  }
}
