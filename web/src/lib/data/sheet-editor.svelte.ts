import type { Cell, Table } from '@streamfiddle/core/tables';
import type { PlacedRow, RowId, SharedSheet } from '@streamfiddle/document';
import { writeCsv, type ControlColumn } from '@streamfiddle/table-data/cells';
import { convertColumn, readWrittenCells } from '@streamfiddle/table-data/reading';
import type { Question, Spellings } from '@streamfiddle/table-data/reading';
import { toast } from '$lib/ui/toasts.svelte';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import { CellEntry } from './cell-entry.svelte';
import { copiedText, readPaste, splitQuestion } from './clipboard-cells';
import {
  cellProblem,
  declaredType,
  gridColumns,
  typedCell,
  typedText,
  type GridColumn,
} from './grid-columns';
import { keepUnfinished, readUnfinished } from './unfinished-cell';

export interface Place {
  row: number;
  column: number;
}

export interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/**
 * One table's data under a person's hands: the selection, the cell being typed, and the edits.
 * One row past the last is blank, and writing there adds it.
 */
export class SheetEditor {
  readonly name: string;
  table = $state.raw<Table | null>(null);
  /** Control columns that are shown before any cell of them is filled. */
  added = $state.raw<ControlColumn[]>([]);
  active = $state.raw<Place>({ row: 0, column: 0 });
  anchor = $state.raw<Place>({ row: 0, column: 0 });
  /** The text being typed, and the cell that it is for, wherever others move its row meanwhile. */
  draft = $state<{ row: RowId | null; column: string; text: string } | null>(null);
  /** The cells that do not fit their columns, as of the last search. */
  problems = $state.raw<Place[]>([]);
  readonly entry = new CellEntry();

  #data = $state.raw<ReturnType<SharedSheet['read']>>(null);
  readonly #workspace: Workspace;
  #copied: string | null = null;
  /** Answers that hold for later typing. A comma does not: the grid shows its own cells with points. */
  #typing: Spellings = {};
  readonly #headerText = $derived(JSON.stringify(this.#data?.header ?? []));

  readonly rows: PlacedRow[] = $derived(this.#data?.rows ?? []);
  /** Keeps its identity while only rows change. */
  readonly columns: GridColumn[] = $derived(
    gridColumns(JSON.parse(this.#headerText) as string[], this.table, this.added),
  );
  readonly range: Range = $derived({
    top: Math.min(this.active.row, this.anchor.row),
    bottom: Math.max(this.active.row, this.anchor.row),
    left: Math.min(this.active.column, this.anchor.column),
    right: Math.max(this.active.column, this.anchor.column),
  });

  constructor(workspace: Workspace, name: string) {
    this.name = name;
    this.#workspace = workspace;
    this.#data = this.#sheet.read();
  }

  get data(): ReturnType<SharedSheet['read']> {
    return this.#data;
  }

  get readOnly(): boolean {
    return !this.#workspace.canEdit('schema');
  }

  /** The rows that the grid draws. */
  get rowCount(): number {
    return this.rows.length + (this.readOnly ? 0 : 1);
  }

  get selectedRows(): PlacedRow[] {
    return this.rows.slice(this.range.top, this.range.bottom + 1);
  }

  get #sheet(): SharedSheet {
    return this.#workspace.document.data.sheet(this.name);
  }

  /** Follows the document until the returned function is called. */
  watch(): () => void {
    return this.#workspace.document.observe((parts) => {
      if (!parts.includes('data')) return;
      const before = this.rows;
      this.#data = this.#sheet.read();
      const follow = ({ row, column }: Place): Place => {
        const id = before[row]?.id;
        const now = id === undefined ? this.rows.length : this.rows.findIndex((r) => r.id === id);
        return this.#within({ row: now === -1 || before.length === 0 ? row : now, column });
      };
      [this.active, this.anchor] = [follow(this.active), follow(this.anchor)];
    });
  }

  cellAt({ row, column }: Place): Cell {
    return this.rows[row]?.cells[this.columns[column]?.position ?? -1] ?? null;
  }

  select(place: Place, extend = false): void {
    this.commit();
    this.active = this.#within(place);
    if (!extend) this.anchor = this.active;
  }

  selectRows(from: number, to: number): void {
    this.select({ row: from, column: Infinity });
    this.select({ row: to, column: 0 }, true);
  }

  /** Starts typing in the active cell: over its value, or else after it. */
  type(text = typedText(this.cellAt(this.active))): void {
    const column = this.columns[this.active.column];
    if (this.readOnly || !column) return;
    this.anchor = this.active;
    this.draft = { row: this.rows[this.active.row]?.id ?? null, column: column.name, text };
    this.retype(text);
  }

  retype(text: string): void {
    if (!this.draft) return;
    this.draft.text = text;
    const { row } = this.active;
    keepUnfinished(this.name, { row, column: this.draft.column, text, beside: this.#beside(row) });
  }

  abandon(): void {
    this.draft = null;
    keepUnfinished(this.name, null);
  }

  /** Goes on with the cell that was being typed when this table was last on show. */
  resume(): void {
    const left = readUnfinished(this.name);
    const column = this.columns.findIndex(({ name }) => name === left?.column);
    if (!left || column === -1 || left.row > this.rows.length) return;
    if (JSON.stringify(left.beside) !== JSON.stringify(this.#beside(left.row))) return;
    this.select({ row: left.row, column });
    this.type(left.text);
  }

  commit(): void {
    if (!this.draft) return;
    const { row, column, text } = this.draft;
    const [cell, place] = [typedCell(text), this.active];
    const stays = this.rows[place.row]?.id === row && cell === this.cellAt(place);
    if (stays || (row === null && cell === null)) {
      this.abandon();
      return;
    }
    this.draft = null;
    const attempt = (chosen: Spellings): Question | null =>
      this.#read([place.column], [[cell]], chosen, ([[value = null] = []]) => {
        const { active } = this;
        if (row === null) this.#write(this.rows.length, [place.column], [[value]]);
        else this.#edit(() => this.#sheet.setCells([{ row, column, cell: value }]));
        if (row === null) this.select(active);
        this.#typing = { ...chosen, decimal: chosen.decimal === 'point' ? 'point' : undefined };
        keepUnfinished(this.name, null);
      });
    this.entry.begin({ attempt, cancelled: () => this.resume() }, this.#typing);
  }

  /** Gives every selected cell one value. */
  fill(cell: Cell): void {
    const { top, bottom, left, right } = this.range;
    const targets = Array.from({ length: right - left + 1 }, (_, at) => left + at);
    const count = cell === null ? this.selectedRows.length : bottom - top + 1;
    const { active, anchor } = this;
    this.#write(
      top,
      targets,
      Array.from({ length: count }, () => targets.map(() => cell)),
    );
    [this.active, this.anchor] = [active, anchor];
  }

  copy(): string {
    const columns = this.columns.slice(this.range.left, this.range.right + 1);
    this.#copied = copiedText(
      this.selectedRows.map(({ cells }) => columns.map(({ position }) => cells[position] ?? null)),
    );
    return this.#copied;
  }

  paste(text: string): void {
    // The grid's own cells are spelt as it stores them.
    const own = text.replaceAll('\r\n', '\n') === this.#copied;
    const attempt = (chosen: Spellings): Question | null => {
      const { left } = this.range;
      const split = own ? null : splitQuestion(text, this.columns, left);
      if (split && !chosen.decimal) return split;
      const splitting = own ? 'never' : split && chosen.decimal === 'point' ? 'always' : 'if-csv';
      const { targets, rows } = readPaste(text, this.#names(), left, splitting);
      if (targets.some((target) => target >= this.columns.length)) {
        toast('Not pasted: that has more columns than there is room for from here.', {
          tone: 'danger',
        });
      } else if (own) this.#place(targets, rows);
      else return this.#read(targets, rows, chosen, (read) => this.#place(targets, read));
      return null;
    };
    if (!this.readOnly) this.entry.begin({ attempt });
  }

  /** Reads a column again as the type that it has now. */
  convert(column: GridColumn): void {
    const attempt = (chosen: Spellings): Question | null => {
      const cells = this.rows.map((row) => row.cells[column.position] ?? null);
      const { columns, question } = convertColumn(cells, declaredType(column) ?? 'STRING', chosen);
      const changes = this.rows
        .map(({ id }, at) => ({ row: id, column: column.name, cell: columns[0]?.[at] ?? null }))
        .filter(({ cell }, at) => cell !== cells[at]);
      if (!question) this.#edit(() => this.#sheet.setCells(changes));
      return question;
    };
    this.entry.begin({ attempt });
  }

  emptyBadCells(): void {
    const cells = this.problems.flatMap((place) => {
      const [row, column] = [this.rows[place.row], this.columns[place.column]];
      if (!row || !column || cellProblem(row.cells, column) === null) return [];
      return [{ row: row.id, column: column.name, cell: null }];
    });
    this.#edit(() => this.#sheet.setCells(cells));
  }

  /** Adds a blank row below the selection. */
  insertRow(): void {
    const row = Math.min(this.range.bottom + 1, this.rows.length);
    this.#edit(() => this.#sheet.insertRows(row, { header: this.#names(), rows: [[]] }));
    this.select({ row, column: 0 });
  }

  deleteRows(): void {
    const { top } = this.range;
    this.#edit(() => this.#sheet.deleteRows(this.selectedRows.map(({ id }) => id)));
    this.select({ row: top, column: this.active.column });
  }

  /** Moves the selected rows so that the first of them is at `top`. */
  moveRows(top: number): void {
    const ids = this.selectedRows.map(({ id }) => id);
    if (top === this.range.top || top < 0 || top + ids.length > this.rows.length) return;
    this.#edit(() => this.#sheet.moveRows(ids, top));
  }

  /** Renames a column of the data, or with null removes it. */
  renameColumn({ name, position }: GridColumn, renamed: string | null): void {
    this.added = this.added.filter((each) => each !== name);
    if (position !== -1) this.#edit(() => this.#sheet.renameColumn(position, renamed));
  }

  /** Gives a table with no data its header. */
  begin(): void {
    this.#edit(() => this.#sheet.replace(writeCsv(this.#names(), [])));
    this.select({ row: 0, column: 0 });
  }

  undo(): void {
    if (!this.readOnly) this.#workspace.history.data.undo();
  }

  redo(): void {
    if (!this.readOnly) this.#workspace.history.data.redo();
  }

  #names(): string[] {
    return this.columns.map(({ name }) => name);
  }

  #beside(row: number): Cell[] | null {
    return (this.rows[row] ?? this.rows.at(-1))?.cells ?? null;
  }

  /** Reads rows for the types of the columns that they go to, and stores them if nothing is open. */
  #read(
    targets: number[],
    rows: Cell[][],
    chosen: Spellings,
    store: (rows: Cell[][]) => void,
  ): Question | null {
    const written = targets.map((target, at) => ({
      type: declaredType(this.columns[target]),
      cells: rows.map((cells) => cells[at] ?? null),
    }));
    const { columns, question, remarks } = readWrittenCells(written, chosen);
    if (question) return question;
    store(rows.map((_, row) => columns.map((cells) => cells[row] ?? null)));
    for (const remark of remarks) toast(remark.replace(/^./, (first) => first.toUpperCase()));
    return null;
  }

  /** Puts pasted rows at the selection. A single cell fills it. */
  #place(targets: number[], rows: Cell[][]): void {
    const { top } = this.range;
    if (rows.length === 1 && targets.length === 1) {
      this.fill(rows[0]?.[0] ?? null);
    } else if (rows.length > 0) {
      this.#write(top, targets, rows);
      this.select({ row: top + rows.length - 1, column: Math.max(...targets) });
      this.select({ row: top, column: Math.min(...targets) }, true);
    }
  }

  #write(top: number, targets: number[], rows: Cell[][]): void {
    const header = targets.map((target) => this.columns[target]?.name ?? '');
    const existing = this.rows.slice(top, top + rows.length);
    const cells = existing.flatMap(({ id }, at) =>
      header.map((column, place) => ({ row: id, column, cell: rows[at]?.[place] ?? null })),
    );
    const added = rows.slice(existing.length);
    this.#edit(() => {
      this.#sheet.setCells(cells);
      if (added.length > 0) this.#sheet.insertRows(Infinity, { header, rows: added });
    });
  }

  #edit(change: () => void): void {
    this.commit();
    if (!this.readOnly) this.#workspace.history.data.record(change);
  }

  #within({ row, column }: Place): Place {
    return {
      row: Math.max(0, Math.min(row, this.rowCount - 1)),
      column: Math.max(0, Math.min(column, this.columns.length - 1)),
    };
  }
}
