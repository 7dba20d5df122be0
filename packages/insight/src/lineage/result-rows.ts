import type { Change } from '@streamfiddle/core/tables';
import { idOf, isAddition, standsAt, type Row } from './rows';
import { Shelves } from './shelves';

/** The rows that the sinks took, by their place in the result's changelog. */
export class ResultRows {
  readonly #rows: (Row | undefined)[] = [];
  readonly #places = new Map<Row, number>();

  /**
   * Takes what each sink has been given for the changes from `first` on. One sink's rows are the
   * result's, in order. Where several write it, their values tell.
   */
  add(bySink: Row[][], first: number, changes: readonly Change[]): void {
    const fresh = bySink.flat();
    const inOrder = bySink.length === 1 && fresh.length === changes.length;
    const byValues = new Shelves<Row>();
    for (const row of inOrder ? [] : fresh.sort((a, b) => b.step - a.step || b.index - a.index)) {
      byValues.add(row.kind + idOf(row.values), row);
    }
    for (const [nth, { kind, values }] of changes.entries()) {
      const id = inOrder ? '' : kind + idOf(values);
      const row = inOrder ? fresh[nth] : byValues.get(id).at(-1);
      if (!row) continue;
      byValues.remove(id, row);
      this.#rows[first + nth] = row;
      this.#places.set(row, first + nth);
    }
  }

  at(change: number): Row | undefined {
    return this.#rows[change];
  }

  has(row: Row): boolean {
    return this.#places.has(row);
  }

  placesOf(rows: readonly Row[]): number[] {
    return rows.flatMap((row) => this.#places.get(row) ?? []).sort((a, b) => a - b);
  }

  /**
   * A table takes back the latest of equal rows, whichever was meant. So one of its rows may carry the
   * number of a change that was taken back, and then stands for an equal one that was not.
   */
  inTable(change: number, at: number): Row | undefined {
    const row = this.#rows[change];
    if (!row || standsAt(row, at)) return row;
    const id = idOf(row.values);
    const equal = this.#rows.filter(
      (it): it is Row => !!it && it.step <= at && idOf(it.values) === id,
    );
    const kept: Row[] = [];
    for (const each of equal) {
      if (isAddition(each)) kept.push(each);
      else kept.pop();
    }
    const wrong = kept.filter((it) => !standsAt(it, at));
    const right = equal.filter((it) => standsAt(it, at) && !kept.includes(it));
    return right[wrong.indexOf(row)] ?? row;
  }
}
