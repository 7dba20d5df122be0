import { counted } from './cell-problem';

const MEGABYTE = 2 ** 20;
/** The default limit on table data. Where an operator allows more, the budget grows with the data. */
const LEAST_MEGABYTES = 5;
const ROWS_PER_MEGABYTE = 200_000;
const CELLS_PER_MEGABYTE = 2_000_000;

/**
 * How much table data one run may unfold. Its bytes do not bound that: a row takes room for every
 * declared column, also for those that the data leaves out.
 */
export class DataBudget {
  readonly #mostRows: number;
  readonly #mostCells: number;
  #rows = 0;
  #cells = 0;

  constructor(csvs: readonly string[]) {
    const size = csvs.reduce((sum, csv) => sum + csv.length, 0);
    const megabytes = Math.max(LEAST_MEGABYTES, Math.ceil(size / MEGABYTE));
    this.#mostRows = megabytes * ROWS_PER_MEGABYTE;
    this.#mostCells = megabytes * CELLS_PER_MEGABYTE;
  }

  rowsLeft(width: number): number {
    const byCells = Math.floor((this.#mostCells - this.#cells) / Math.max(1, width));
    return Math.min(this.#mostRows - this.#rows, byCells);
  }

  spend(rows: number, width: number): void {
    this.#rows += rows;
    this.#cells += rows * width;
  }

  /** Names the limit that one row more than `rowsLeft` would pass. */
  refusal(width: number): string {
    if (this.rowsLeft(width) === this.#mostRows - this.#rows) {
      return `a run's table data is limited to ${counted(this.#mostRows, 'row')}`;
    }
    const limit = counted(this.#mostCells, 'cell');
    return `a run's table data is limited to ${limit}, and each row counts all ${counted(width, 'column')} of its table; use fewer rows or columns`;
  }
}
