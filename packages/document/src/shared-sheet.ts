import type { Cell } from '@streamfiddle/core/tables';
import { writeCsv, writeRecord, type CsvSheet, type Sheet } from '@streamfiddle/table-data/cells';
import { uint53 } from 'lib0/random';
import type * as Y from 'yjs';
import {
  applyEdits,
  baseCsv,
  hasEdits,
  readBase,
  readEdits,
  writeDocumentTable,
  writeEdits,
  type BaseSheet,
  type DataEdit,
  type EditedSheet,
  type PlacedRow,
  type RowId,
} from './stored-edits';

/** A change of more entries than this is cheaper to store and send as new CSV. */
const EDITS_PER_CHANGE = 5000;
/** Places closer than this are spread out again, well before floating point runs out. */
const SMALLEST_GAP = 1e-6;

/**
 * Places for `ids` before `rows[index]`. Where the gap is too narrow, following rows move along.
 */
function placeBefore(rows: readonly PlacedRow[], index: number, ids: RowId[]): DataEdit[] {
  const placed = [...ids];
  const low = rows[index - 1]?.place ?? (rows[index]?.place ?? 0) - ids.length - 1;
  let step = 1;
  for (let next = index, row; (row = rows[next]); next++) {
    const gap = (row.place - low) / (placed.length + 1);
    if (gap >= SMALLEST_GAP) {
      step = gap;
      break;
    }
    placed.push(row.id);
  }
  return placed.map((row, i) => ({ row, place: low + step * (i + 1) }));
}

/** One table's data in a shared document, as rows and cells to read and edit. */
export class SharedSheet {
  readonly #doc: Y.Doc;
  readonly #table: string;
  /** Rows that no edit touches keep their identity, so each is written out only once. */
  readonly #lines = new WeakMap<Cell[], string>();
  #base = readBase('');

  constructor(doc: Y.Doc, table: string) {
    this.#doc = doc;
    this.#table = table;
  }

  /** Null while the table has no data, not even a header. */
  read(): (EditedSheet & Pick<CsvSheet, 'problem'>) | null {
    if (baseCsv(this.#doc, this.#table) === null) return null;
    const base = this.#currentBase();
    const edits = readEdits(this.#doc, this.#table, base.hash);
    return { ...applyEdits(base, edits), problem: edits.length === 0 ? base.problem : null };
  }

  /** Data that nobody has edited is returned exactly as it was written. */
  csv(): string | null {
    const csv = baseCsv(this.#doc, this.#table);
    if (csv === null || !hasEdits(this.#doc, this.#table)) return csv;
    const base = this.#currentBase();
    const edits = readEdits(this.#doc, this.#table, base.hash);
    return edits.length === 0 ? csv : this.#write(applyEdits(base, edits));
  }

  /** Sets cells. A column that the data lacks is added. */
  setCells(cells: { row: RowId; column: string; cell: Cell }[]): void {
    this.#edit(cells);
  }

  /** Adds rows before the row at `index`, and gives their ids. */
  insertRows(index: number, { header, rows }: Sheet): RowId[] {
    const ids = rows.map(() => uint53().toString(36));
    const cells = ids.flatMap((row, r) =>
      header.flatMap((column, c) => {
        const cell = rows[r]?.[c] ?? null;
        return cell === null ? [] : [{ row, column, cell }];
      }),
    );
    this.#doc.transact(() => {
      // Two people who both start a table write the same header, so both keep their rows.
      if (this.#currentBase().header.length === 0) this.replace(writeCsv(header, []));
      const existing = this.read()?.rows ?? [];
      this.#edit([...placeBefore(existing, Math.min(index, existing.length), ids), ...cells]);
    });
    return ids;
  }

  deleteRows(ids: RowId[]): void {
    this.#edit(ids.map((row) => ({ row, place: null })));
  }

  /** Moves rows so that the first of them ends up at `index`. */
  moveRows(ids: RowId[], index: number): void {
    const moved = new Set(ids);
    const others = (this.read()?.rows ?? []).filter((row) => !moved.has(row.id));
    this.#edit(placeBefore(others, Math.max(0, Math.min(index, others.length)), ids));
  }

  /** Renames the column at a position of the header, or with null removes it. */
  renameColumn(position: number, name: string | null): void {
    const sheet = this.read();
    if (!sheet) return;
    const header = sheet.header.toSpliced(position, 1, ...(name === null ? [] : [name]));
    const rows = sheet.rows.map(({ cells }) =>
      name === null ? cells.toSpliced(position, 1) : cells,
    );
    this.replace(header.length === 0 ? null : writeCsv(header, rows));
  }

  replace(csv: string | null): void {
    writeDocumentTable(this.#doc, this.#table, csv);
  }

  #currentBase(): BaseSheet {
    const csv = baseCsv(this.#doc, this.#table) ?? '';
    if (csv !== this.#base.csv) this.#base = readBase(csv);
    return this.#base;
  }

  #write({ header, rows }: EditedSheet): string {
    const lines = rows.map(({ cells }) => {
      let line = this.#lines.get(cells);
      if (line === undefined) this.#lines.set(cells, (line = writeRecord(cells)));
      return line;
    });
    return `${[writeRecord(header), ...lines].join('\n')}\n`;
  }

  #edit(edits: DataEdit[]): void {
    const base = this.#currentBase();
    if (edits.length <= EDITS_PER_CHANGE) {
      this.#doc.transact(() => writeEdits(this.#doc, this.#table, base.hash, edits));
      return;
    }
    const earlier = readEdits(this.#doc, this.#table, base.hash);
    this.replace(this.#write(applyEdits(base, [...earlier, ...edits])));
  }
}
