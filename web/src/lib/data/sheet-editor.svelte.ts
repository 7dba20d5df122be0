import type { Cell, Table } from '@streamfiddle/core/tables';
import type { PlacedRow, RowId, SharedSheet } from '@streamfiddle/document';
import { writeCsv, type ControlColumn } from '@streamfiddle/table-data/cells';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import { copiedText, readPaste } from './clipboard-cells';
import type { DataHistory } from './data-history';
import { gridColumns, typedCell, typedText, type GridColumn } from './grid-columns';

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

  #data = $state.raw<ReturnType<SharedSheet['read']>>(null);
  readonly #workspace: Workspace;
  readonly #history: DataHistory;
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

  constructor(workspace: Workspace, name: string, history: DataHistory) {
    this.name = name;
    this.#workspace = workspace;
    this.#history = history;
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
  }

  commit(): void {
    if (!this.draft) return;
    const { row, column, text } = this.draft;
    const cell = typedCell(text);
    this.draft = null;
    if (row === null) {
      if (cell !== null) this.fill(cell);
    } else if (this.rows[this.active.row]?.id !== row || cell !== this.cellAt(this.active)) {
      this.#edit(() => this.#sheet.setCells([{ row, column, cell }]));
    }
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
    return copiedText(
      this.selectedRows.map(({ cells }) => columns.map(({ position }) => cells[position] ?? null)),
    );
  }

  /** Tells whether the text fitted; if not, nothing has changed. */
  paste(text: string): boolean {
    const { top, left } = this.range;
    const { targets, rows } = readPaste(
      text,
      this.columns.map(({ name }) => name),
      left,
    );
    if (targets.some((target) => target >= this.columns.length)) return false;
    if (rows.length === 1 && targets.length === 1) {
      this.fill(rows[0]?.[0] ?? null);
    } else if (rows.length > 0) {
      this.#write(top, targets, rows);
      this.select({ row: top + rows.length - 1, column: Math.max(...targets) });
      this.select({ row: top, column: Math.min(...targets) }, true);
    }
    return true;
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
    this.replace(writeCsv(this.#names(), []));
  }

  replace(csv: string | null): void {
    this.#edit(() => this.#sheet.replace(csv));
    this.select({ row: 0, column: 0 });
  }

  undo(): void {
    if (!this.readOnly) this.#history.undo();
  }

  redo(): void {
    if (!this.readOnly) this.#history.redo();
  }

  #names(): string[] {
    return this.columns.map(({ name }) => name);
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
    if (!this.readOnly) this.#history.record(change);
  }

  #within({ row, column }: Place): Place {
    return {
      row: Math.max(0, Math.min(row, this.rowCount - 1)),
      column: Math.max(0, Math.min(column, this.columns.length - 1)),
    };
  }
}
