import type { Cell, Change } from '../tables/table';

export interface TableRow {
  /** Stays the same when the row is updated, so a view can keep it in place. */
  readonly id: number;
  readonly values: Cell[];
  /** Index of the change that last wrote this row. */
  readonly change: number;
}

/**
 * The rows left after applying a changelog. A retraction removes exactly one equal row, and an
 * update takes the place of the row it retracts. With a key, a row replaces the one with its key.
 */
export class ChangelogTable {
  /** In insertion order. A null is the place of a -U whose +U has yet to come. */
  readonly #places = new Map<number, TableRow | null>();
  readonly #idsByIdentity = new Map<string, number[]>();
  readonly #vacated: number[] = [];
  readonly #key: readonly number[];
  /** The rows, while they have only been added to. Most tables never need to find one by value. */
  #appended: TableRow[] | null;
  /** The rows as they were last read, until the next change. */
  #read: TableRow[] | null = null;
  #applied = 0;

  constructor(key: readonly number[] = []) {
    this.#key = key;
    this.#appended = key.length === 0 ? [] : null;
  }

  get size(): number {
    return this.#appended?.length ?? this.#places.size - this.#vacated.length;
  }

  apply({ kind, values }: Change): void {
    const change = this.#applied++;
    if (this.#appended && kind === '+I') {
      this.#appended.push({ id: change, values, change });
      return;
    }
    for (const row of this.#appended ?? []) this.#place('+I', row.values, row.change);
    this.#appended = null;
    this.#read = null;
    this.#place(kind, values, change);
  }

  rows(): TableRow[] {
    return [...this.#inOrder()];
  }

  /** Unlike `rows`, costs nothing that grows with a table that is only added to. */
  rowAt(index: number): TableRow | undefined {
    return this.#inOrder()[index];
  }

  #inOrder(): TableRow[] {
    return (
      this.#appended ?? (this.#read ??= [...this.#places.values()].filter((row) => row !== null))
    );
  }

  #place(kind: Change['kind'], values: Cell[], change: number): void {
    const keyed = this.#key.length > 0;
    const identity = JSON.stringify(keyed ? this.#key.map((column) => values[column]) : values);
    const equalRows = this.#idsByIdentity.get(identity);
    if (kind === '+I' || kind === '+U') {
      const replaced = keyed ? equalRows?.[0] : undefined;
      const id = replaced ?? (kind === '+U' ? this.#vacated.pop() : undefined) ?? change;
      this.#places.set(id, { id, values, change });
      if (!equalRows) this.#idsByIdentity.set(identity, [id]);
      else if (!keyed) equalRows.push(id);
      return;
    }
    const id = equalRows?.pop();
    if (id === undefined) return;
    if (equalRows?.length === 0) this.#idsByIdentity.delete(identity);
    if (kind === '-D') {
      this.#places.delete(id);
    } else {
      this.#places.set(id, null);
      this.#vacated.push(id);
    }
  }
}
