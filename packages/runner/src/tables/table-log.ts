import { insertsReplace, type Cell, type InputRow, type Table } from '@streamfiddle/core/tables';
import { dataColumns, type Pause } from '@streamfiddle/table-data/cells';
import { keyReader } from './changes';
import type { Changelog } from './connectors';
import { withRecordMetadata } from './record-metadata';

export interface Follower {
  /** `sent` marks a row that someone sent into the run. */
  onRows(rows: InputRow[], sent: boolean): void;
  onSupplierEnd?(): void;
  onClose(): void;
}

/** Something that may still add rows to a table. */
export type Supplier =
  'writer' | 'updating-writer' | 'later-writer' | 'generator' | 'live' | 'sender';

export type LogChange =
  | { type: 'rows'; rows: InputRow[]; sent: boolean }
  | { type: 'removal'; matches: (row: InputRow) => boolean }
  | { type: 'open' | 'close'; supplier: Supplier };

/** Moves cells from one list of columns to another, by name. A missing column is NULL. */
export function projection(from: string[], to: string[]): (values: Cell[]) => Cell[] {
  const positions = to.map((name) => from.indexOf(name));
  const same = from.length === to.length && positions.every((position, i) => position === i);
  return same ? (values) => values : (values) => positions.map((at) => values[at] ?? null);
}

export function columnNames(table: Table): string[] {
  return dataColumns(table).map((column) => column.name);
}

/** All that has happened to one table in this run. Jobs read its past, then follow it. */
export class TableLog {
  /** The time in its table data that passes apart from any row. */
  pauses: readonly Pause[] = [];
  /** How far the own clocks of the INSERTs into it have come. */
  writtenUntil: number | null = null;

  #table: Table;
  #columnIds: string[];
  #definitions = 0;
  #rows: InputRow[] = [];
  #appended = 0;
  #keepsRows = true;
  #watcher: ((change: LogChange) => void) | undefined;
  readonly #topic: string;
  readonly #followers = new Set<Follower>();
  readonly #suppliers: Supplier[] = [];

  constructor(table: Table, topic = table.name) {
    this.#topic = topic;
    this.#table = table;
    this.#columnIds = this.#newIds(table);
  }

  get table(): Table {
    return this.#table;
  }

  /** One for each cell of a row. They outlast an ALTER TABLE, as a running job's columns do. */
  get columnIds(): string[] {
    return this.#columnIds;
  }

  get rows(): readonly InputRow[] {
    return this.#rows;
  }

  get isOpen(): boolean {
    return this.#suppliers.length > 0;
  }

  isSuppliedBy(...suppliers: Supplier[]): boolean {
    return suppliers.some((supplier) => this.#suppliers.includes(supplier));
  }

  /** The least that a source must declare to carry the rows so far. */
  get changelog(): Changelog {
    if (this.#rows.some(({ kind }) => kind === '-U')) return 'retract';
    const onlyInserts = this.#rows.every(({ kind }) => kind === '+I');
    if (onlyInserts && !insertsReplace(this.#table)) return 'append';
    if (this.#table.primaryKey.length === 0) return 'retract';
    const keys = new Set(this.#rows.map(keyReader(this.#table)));
    return onlyInserts && keys.size === this.#rows.length ? 'append' : 'upsert';
  }

  /** Follows an ALTER TABLE. With `renamed`, columns keep their place whatever their name. */
  redefine(table: Table, renamed = false): void {
    const [before, after] = [columnNames(this.#table), columnNames(table)];
    this.#table = table;
    if (renamed || before.join('\n') === after.join('\n')) return;
    const project = projection(before, after);
    const kept = project(this.#columnIds);
    this.#columnIds = this.#newIds(table).map((id, index) => kept[index] ?? id);
    this.#rows = this.#rows.map((row) => ({ ...row, values: project(row.values) }));
  }

  open(supplier: Supplier): void {
    this.#suppliers.push(supplier);
    this.#watcher?.({ type: 'open', supplier });
  }

  close(supplier: Supplier): void {
    const index = this.#suppliers.indexOf(supplier);
    if (index < 0) return;
    this.#suppliers.splice(index, 1);
    this.#watcher?.({ type: 'close', supplier });
    for (const follower of this.#followers) follower.onSupplierEnd?.();
    if (this.isOpen) return;
    for (const follower of this.#followers) follower.onClose();
    this.#followers.clear();
  }

  append(given: InputRow[], sent = false): void {
    const rows = withRecordMetadata(given, this.#table, this.#topic, this.#appended);
    this.#appended += rows.length;
    if (this.#keepsRows) for (const row of rows) this.#rows.push(row);
    for (const follower of this.#followers) follower.onRows(rows, sent);
    this.#watcher?.({ type: 'rows', rows, sent });
  }

  remove(matches: (row: InputRow) => boolean): void {
    this.#rows = this.#rows.filter((row) => !matches(row));
    this.#watcher?.({ type: 'removal', matches });
  }

  /** Unlike a follower, the one watcher outlasts the table's suppliers. */
  watch(watcher: (change: LogChange) => void): void {
    this.#watcher = watcher;
  }

  /** Returns a way to stop following. */
  follow(follower: Follower): () => void {
    this.#followers.add(follower);
    return () => this.#followers.delete(follower);
  }

  /** No statement is left that could read the past, so an endless writer need not fill memory. */
  stopKeepingRows(): void {
    this.#keepsRows = false;
    this.#rows = [];
  }

  #newIds(table: Table): string[] {
    const definition = this.#definitions++;
    return columnNames(table).map((name) => `${definition} ${name}`);
  }
}
