import type { InputRow } from '@streamfiddle/core/tables';
import type { Origin } from '@streamfiddle/core/trace';
import type { CaptureDescription, CapturedRow, WriteTarget } from '@streamfiddle/flink-pool';
import { insertBursts } from '../feeding/bursts';
import { columnNames, projection, type Supplier, type TableLog } from './table-log';

/** Puts what one job writes into a table's log, where later statements read it. */
export class TableWriter {
  readonly #log: TableLog;
  readonly #target: WriteTarget;
  readonly #columnIds: string[];
  readonly #supplier: Supplier;
  readonly #replacedPartitions = new Set<string>();
  readonly #nextBurst: () => InputRow['burst'];
  #closed = false;

  constructor(
    log: TableLog,
    target: WriteTarget,
    { columns }: CaptureDescription,
    insertSizes?: number[],
  ) {
    this.#nextBurst = insertBursts(insertSizes);
    this.#log = log;
    this.#target = target;
    const names = columnNames(log.table);
    this.#columnIds = columns.map(({ name }) => log.columnIds[names.indexOf(name)] ?? '');
    this.#supplier = target.updating ? 'updating-writer' : 'writer';
    log.open(this.#supplier);
    if (target.overwrite && target.partitionKeys.length === 0) log.remove(() => true);
  }

  get table(): string {
    return this.#target.table;
  }

  /** `origin` is that of the first row. */
  write(captured: readonly CapturedRow[], origin: Origin | null): void {
    const project = projection(this.#columnIds, this.#log.columnIds);
    // A clock that no input moves, as that of an INSERT of VALUES, says nothing of its rows.
    const timed = this.#log.writtenUntil !== null;
    const rows = captured.map(
      ({ kind, values = [], exact = values, writtenAt }, index): InputRow => ({
        kind,
        values: project(exact),
        partition: null,
        order: null,
        burst: this.#nextBurst(),
        ...(timed && writtenAt !== undefined && { writtenAt }),
        ...(origin && { origin: { ...origin, take: origin.take + index } }),
      }),
    );
    if (this.#target.overwrite) this.#replacePartitionsOf(rows);
    this.#log.append(rows);
  }

  close(): void {
    if (!this.#closed) this.#log.close(this.#supplier);
    this.#closed = true;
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
