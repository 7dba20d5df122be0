import type { InputRow, Table } from '@streamfiddle/core/tables';
import type { InputProgress, OperatorProgress, Origin, TraceInput } from '@streamfiddle/core/trace';
import type { FedRow, FeedDescription } from '@streamfiddle/flink-pool';
import { lateRisks, type JobNode } from '@streamfiddle/insight/plan';
import { timeSourceOf } from '@streamfiddle/insight/waiting';
import { dataColumns, typeOf } from '@streamfiddle/table-data/cells';
import {
  createChangeTranslator,
  KINDS,
  snapshotOf,
  type ChangeTranslator,
} from '../tables/changes';
import type { Reading } from '../tables/statement-tables';
import { projection, type TableLog } from '../tables/table-log';
import { inOwnOrder } from './arrival-order';
import { arrivalOf, type Arrival, type WatermarkPace } from './bursts';
import { InputClock, SOLE_PARTITION } from './input-clock';
import { LateArrivals } from './late-arrivals';

/** One event of a table, and the rows by which each kind of reader hears of it. */
export interface RowEvent {
  type: 'row';
  input: JobInput;
  sent: boolean;
  order: number | null;
  eventTime: number | null;
  scanned: FedRow[];
  lookedUp: FedRow[];
  /** Absent for a row that is a burst of its own. */
  arrival?: Arrival;
  origin?: Origin | undefined;
  waitMs?: number | undefined;
  writtenAt?: number | undefined;
  timing?: Timing;
  dataRow?: number | undefined;
}

/** Where a job's own clock stands for an event, and how far it moves to get there. */
export interface Timing {
  now: number;
  advanceMs: number;
}

/** Time passes: `until` a moment, or else for `waitMs`. */
export interface ClockEvent {
  type: 'clock';
  input?: undefined;
  sent: boolean;
  until?: number;
  waitMs?: number;
}

export type InputEvent = { timing?: Timing } & (
  | RowEvent
  | ClockEvent
  | { type: 'watermark'; input: JobInput; watermark: number }
  | { type: 'idle'; input: JobInput; partition: string }
  | { type: 'end'; input: JobInput }
);

/** What an input must know of the job that reads it. */
export interface InputSetting {
  graph: JobNode[];
  sessionZone: string;
  pace: WatermarkPace;
  writtenFromItself: boolean;
}

/** One table as one job reads it, through any number of scans and lookups. */
export class JobInput {
  readonly table: Table;
  readonly log: TableLog;
  readonly clock: InputClock;
  readonly pace: WatermarkPace;
  readonly late: LateArrivals;
  /** The rows that the table held when the job was planned. */
  readonly backlog: RowEvent[];
  /** More rows may follow the backlog. */
  readonly follows: boolean;
  readonly timeZone: string;
  ended = false;

  readonly #reading: Reading;
  readonly #columnIds: string[];
  readonly #sessionZone: string;
  readonly #forScans: ChangeTranslator;
  readonly #forLookups: ChangeTranslator;

  constructor(
    reading: Reading,
    readonly feeds: FeedDescription[],
    readonly lookups: string[],
    { graph, sessionZone, pace, writtenFromItself }: InputSetting,
  ) {
    const { table, log, changelog, snapshot, connector } = reading;
    this.#reading = reading;
    this.table = table;
    this.log = log;
    this.pace = pace;
    this.#columnIds = log.columnIds;
    this.#sessionZone = sessionZone;
    // INSERT INTO t SELECT FROM t would otherwise feed on its own rows for ever.
    this.follows = log.isOpen && !snapshot && !writtenFromItself;
    this.#forScans = createChangeTranslator(table, changelog);
    this.#forLookups = createChangeTranslator(table, changelog === 'append' ? 'append' : 'retract');
    const time = table.columns.find(({ name }) => name === table.watermark?.column);
    this.timeZone = time && typeOf(time).kind === 'TIMESTAMP_LTZ' ? sessionZone : 'UTC';

    const past = inOwnOrder(log.rows);
    const keepsRepeats = connector.changelog === 'append' && connector.storage === 'memory';
    const rows = snapshot ? snapshotOf(past, table, keepsRepeats ? 'append' : log.changelog) : past;
    const partitions = new Set(rows.flatMap(({ partition }) => partition ?? []));
    const names = partitions.size > 0 ? [...partitions].sort() : [SOLE_PARTITION];
    this.clock = new InputClock(names, table.watermark);
    this.late = new LateArrivals(names, lateRisks(graph, table.name, this.timeZone));
    this.backlog = this.eventsOf(rows, false);
  }

  get name(): string {
    return this.table.name;
  }

  get idleTimeoutMs(): number | null {
    return this.feeds[0]?.idleTimeoutMs ?? null;
  }

  /** In production its scan would not end. A table with no connector is taken for a topic. */
  get standsForEndless(): boolean {
    const { endless, storage } = this.#reading.connector;
    return endless || storage === 'memory' || storage === 'database-log';
  }

  /** Call it once for each row, in order: what a row means depends on those before it. */
  eventsOf(rows: readonly InputRow[], sent: boolean): RowEvent[] {
    const project = projection(this.log.columnIds, this.#columnIds);
    const toFed = ({ kind, values, partition }: InputRow): FedRow => ({
      kind,
      values,
      partition: partition ?? this.clock.partitions[0] ?? SOLE_PARTITION,
    });
    return rows.map((given, index) => {
      const row = { ...given, values: project(given.values) };
      return {
        type: 'row',
        input: this,
        sent,
        order: row.order,
        eventTime: null,
        scanned: this.feeds.length > 0 ? this.#forScans(row).map(toFed) : [],
        lookedUp: this.lookups.length > 0 ? this.#forLookups(row).map(toFed) : [],
        arrival: arrivalOf(given, rows[index - 1]),
        origin: row.origin,
        waitMs: row.waitMs,
        writtenAt: row.writtenAt,
        dataRow: sent ? undefined : row.dataRow,
      };
    });
  }

  /** Adds a sent row, which has this job's columns, to the table as it is defined by now. */
  send(row: InputRow): void {
    const values = projection(this.#columnIds, this.log.columnIds)(row.values);
    this.log.append([{ ...row, values }], true);
  }

  describe(): TraceInput {
    const { table } = this;
    const time = table.columns.find(({ name }) => name === table.watermark?.column);
    return {
      table: table.name,
      columns: dataColumns(table).map(({ name, type, logicalType }) => ({
        name,
        type,
        logicalType,
      })),
      primaryKey: table.primaryKey,
      kinds: KINDS[this.#reading.changelog],
      timeColumn: time?.name ?? null,
      timeExpression: time?.origin === 'computed' ? time.expression : null,
      timeSource: timeSourceOf(table),
      delayMs: this.clock.delayMs,
      timeZone: this.timeZone,
      sessionZone: this.#sessionZone,
      partitions: this.clock.partitions.filter((name) => name !== SOLE_PARTITION),
      ...(time && this.pace.periodic && { periodic: true }),
    };
  }

  progress(operators: readonly OperatorProgress[]): InputProgress {
    const source = operators.find(({ id }) => id === this.feeds[0]?.operator);
    return {
      ...this.clock.read(source?.watermark ?? null),
      table: this.name,
      ended: this.ended,
      timeZone: this.timeZone,
      ...(this.idleTimeoutMs !== null && { idleTimeoutMs: this.idleTimeoutMs }),
      flowing:
        !this.ended &&
        this.log.isSuppliedBy('generator', 'live', 'writer', 'updating-writer', 'later-writer'),
    };
  }
}
