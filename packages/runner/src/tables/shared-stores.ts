import { commonAddress, type InputRow, type Table } from '@streamfiddle/core/tables';
import type { RunScope } from '../run-scope';
import type { Neighbours } from '../script/neighbours';
import type { ChangeTranslator } from './changes';
import { describeConnector } from './connectors';
import { cellMover, changeReader, dependsOnFormat } from './shared-rows';
import type { LogChange, Supplier, TableLog } from './table-log';

export interface SharedStoresOptions {
  neighbours: Neighbours;
  scope: RunScope;
  hasData: (table: string) => boolean;
}

/** Rows that came by way of one table, with the columns that it had then. */
interface Batch {
  from: TableLog;
  table: Table;
  rows: readonly InputRow[];
  isData: boolean;
}

interface Member {
  /** Its own running INSERTs. */
  writers: Supplier[];
  readers: Map<TableLog, ChangeTranslator>;
}

const WRITERS: Supplier[] = ['writer', 'updating-writer'];

/** Passes what one table is given on to the others that are declared on its topic or path. */
export class SharedStores {
  readonly #options: SharedStoresOptions;
  readonly #members = new Map<TableLog, Member>();
  /** For the tables that are yet to be used. */
  #past: Batch[] | null = [];
  #passingOn = false;

  constructor(options: SharedStoresOptions) {
    this.#options = options;
  }

  /** Call it when a statement uses the table, before any of its rows are read or written. */
  join(log: TableLog): void {
    if (this.#members.has(log) || !this.#options.neighbours.sharing.has(log.table.name)) return;
    const data: Batch = { from: log, table: log.table, rows: [...log.rows], isData: true };
    this.#members.set(log, { writers: [], readers: new Map() });
    for (const batch of this.#past ?? []) this.#deliver(batch, log);
    for (const other of this.#sharingWith(log)) {
      for (const writer of this.#members.get(other)?.writers ?? []) log.open(writer);
    }
    log.watch((change) => this.#passOn(log, change));
    if (data.rows.length > 0) this.#publish(data);
  }

  stopKeepingRows(): void {
    this.#past = null;
  }

  #shares({ table: one }: TableLog, { table: other }: TableLog): boolean {
    const declared = this.#options.neighbours.sharing.get(one.name)?.has(other.name) ?? false;
    // A hint or an ALTER TABLE may have moved one of them since.
    return declared && commonAddress(one, other) !== undefined;
  }

  #sharingWith(log: TableLog): TableLog[] {
    return [...this.#members.keys()].filter((other) => this.#shares(log, other));
  }

  #passOn(log: TableLog, change: LogChange): void {
    if (this.#passingOn) return;
    const writers = this.#members.get(log)?.writers ?? [];
    if (change.type === 'rows') {
      const { rows, sent } = change;
      if (sent || writers.length > 0)
        this.#publish({ from: log, table: log.table, rows, isData: false });
    } else if (change.type === 'removal') {
      this.#remove(log, change.matches);
    } else if (WRITERS.includes(change.supplier)) {
      const { type, supplier } = change;
      if (type === 'open') writers.push(supplier);
      else writers.splice(writers.indexOf(supplier), 1);
      this.#quietly(() => {
        for (const other of this.#sharingWith(log)) other[type](supplier);
      });
    }
  }

  #publish(batch: Batch): void {
    this.#past?.push(batch);
    for (const log of this.#members.keys()) this.#deliver(batch, log);
  }

  #deliver({ from, table, rows, isData }: Batch, to: TableLog): void {
    const reader = to.table;
    if (!this.#shares(from, to) || (isData && this.#options.hasData(reader.name))) return;
    const readers = this.#members.get(to)?.readers;
    const read =
      readers?.get(from) ??
      changeReader(
        table,
        reader,
        describeConnector({ role: 'source', table: { ...reader, options: reader.options ?? {} } })
          .changelog,
      );
    if (!readers?.has(from)) this.#notice(table, reader);
    readers?.set(from, read);
    const move = cellMover(table, reader);
    const moved = rows
      .flatMap(read)
      .map((row) => ({ ...row, values: move(row.values), dataRow: undefined }));
    if (moved.length > 0) this.#quietly(() => to.append(moved));
  }

  #remove(log: TableLog, matches: (row: InputRow) => boolean): void {
    const matchesIn = (table: Table): ((row: InputRow) => boolean) => {
      const move = cellMover(table, log.table);
      return (row) => matches({ ...row, values: move(row.values) });
    };
    for (const batch of this.#past ?? []) {
      if (batch.from !== log && !this.#shares(log, batch.from)) continue;
      const isRemoved = matchesIn(batch.table);
      batch.rows = batch.rows.filter((row) => !isRemoved(row));
    }
    this.#quietly(() => {
      for (const other of this.#sharingWith(log)) other.remove(matchesIn(other.table));
    });
  }

  /** What a table is passed is not passed on again. */
  #quietly(work: () => void): void {
    this.#passingOn = true;
    try {
      work();
    } finally {
      this.#passingOn = false;
    }
  }

  #notice(writer: Table, reader: Table): void {
    const { scope } = this.#options;
    const kind = commonAddress(writer, reader)?.kind ?? 'topic';
    const shared = `${reader.name} is on the same ${kind} as ${writer.name}, and has its rows too.`;
    if (!dependsOnFormat(writer, reader)) {
      scope.notice(shared, reader.name);
      return;
    }
    scope.notice(
      `${shared} They pass column by column, though the two differ in format or types: a real reader may get other values, or fail.`,
      reader.name,
      { unlike: { kind: 'format' } },
    );
  }
}
