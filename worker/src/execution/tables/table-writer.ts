import type { InputRow } from '@streamfiddle/core/tables';
import type { CaptureDescription, CapturedRow, WriteTarget } from '@streamfiddle/flink-pool';
import { columnNames, projection, type Supplier, type TableLog } from './table-log';

/** Puts what one job writes into a table's log, where later statements read it. */
export class TableWriter {
  readonly #log: TableLog;
  readonly #target: WriteTarget;
  readonly #columns: string[];
  readonly #supplier: Supplier;
  readonly #replacedPartitions = new Set<string>();

  constructor(log: TableLog, target: WriteTarget, { columns }: CaptureDescription) {
    this.#log = log;
    this.#target = target;
    this.#columns = columns.map((column) => column.name);
    this.#supplier = target.updating ? 'updating-writer' : 'writer';
    log.open(this.#supplier);
    if (target.overwrite && target.partitionKeys.length === 0) log.remove(() => true);
  }

  write(captured: readonly CapturedRow[]): void {
    const project = projection(this.#columns, columnNames(this.#log.table));
    const rows = captured.map(({ kind, values = [], exact = values }): InputRow => ({
      kind,
      values: project(exact),
      partition: null,
      order: null,
    }));
    if (this.#target.overwrite) this.#replacePartitionsOf(rows);
    this.#log.append(rows);
  }

  close(): void {
    this.#log.close(this.#supplier);
  }

  /** Overwriting a partitioned table replaces only the partitions that get rows. */
  #replacePartitionsOf(rows: InputRow[]): void {
    const project = projection(columnNames(this.#log.table), this.#target.partitionKeys);
    const partitionOf = (row: InputRow): string => JSON.stringify(project(row.values));
    const fresh = new Set(rows.map(partitionOf).filter((it) => !this.#replacedPartitions.has(it)));
    if (fresh.size > 0) this.#log.remove((row) => fresh.has(partitionOf(row)));
    for (const partition of fresh) this.#replacedPartitions.add(partition);
  }
}
