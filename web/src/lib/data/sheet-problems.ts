import type { Cell } from '@streamfiddle/core/tables';
import type { PlacedRow } from '@streamfiddle/document';
import { cellProblem, type GridColumn } from './grid-columns';
import type { Place } from './sheet-editor.svelte';

/** How long the search may hold the page's thread at a time. */
const SLICE_MS = 8;
const NONE: readonly number[] = [];

/** Finds the cells that do not fit their columns, checking each row only once. */
export class ProblemSearch {
  readonly #columns: GridColumn[];
  readonly #checked = new WeakMap<Cell[], readonly number[]>();

  constructor(columns: GridColumn[]) {
    this.#columns = columns;
  }

  /** Calls back with every problem's place, unless the returned function is called first. */
  start(rows: readonly PlacedRow[], done: (problems: Place[]) => void): () => void {
    const problems: Place[] = [];
    let row = 0;
    const searchOn = (): void => {
      const until = performance.now() + SLICE_MS;
      for (; row < rows.length && (row % 100 > 0 || performance.now() < until); row++) {
        for (const column of this.#badColumns(rows[row]?.cells ?? []))
          problems.push({ row, column });
      }
      if (row < rows.length) timer = setTimeout(searchOn);
      else done(problems);
    };
    let timer = setTimeout(searchOn);
    return () => clearTimeout(timer);
  }

  #badColumns(cells: Cell[]): readonly number[] {
    let bad = this.#checked.get(cells);
    if (!bad) {
      bad = this.#columns.flatMap((column, at) =>
        cellProblem(cells, column) === null ? [] : [at],
      );
      this.#checked.set(cells, bad.length > 0 ? bad : NONE);
    }
    return bad;
  }
}
