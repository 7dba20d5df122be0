import type { OperatorProgress } from '@streamfiddle/core/trace';
import type { FedRow, FeedSignal, FlinkJob, RowTime } from '@streamfiddle/flink-pool';
import type { IdleTimers } from './idle-timers';
import type { JobInput, RowEvent } from './job-input';

export const ROWS_PER_PUSH = 1000;

/** The two rows of an update come together, whether or not their burst ends with them. */
function rowsOf({ input, scanned, arrival }: RowEvent): FedRow[] {
  if (!input.pace.periodic) return scanned;
  return scanned.map((row, index) =>
    arrival?.withholds || index < scanned.length - 1 ? { ...row, withholds: true } : row,
  );
}

/** The way into one job: it takes rows and signals to every scan of a table, and knows when the job is quiet. */
export class JobPort {
  /** The counters of the last barrier, until more is fed. */
  quiet: OperatorProgress[] | null = null;

  readonly #idleTimers: IdleTimers;

  constructor(
    readonly job: FlinkJob,
    idleTimers: IdleTimers,
  ) {
    this.#idleTimers = idleTimers;
  }

  /** With `inTurn`, each scan's rows have their full effect before the next scan gets them. */
  async push(input: JobInput, events: RowEvent[], inTurn: boolean): Promise<void> {
    await this.applyToLookups(input, events);
    if (events.every(({ scanned }) => scanned.length === 0)) return;
    for (const scan of input.feeds.keys()) {
      await this.pushToScan(input, scan, events);
      if (inTurn) await this.settle();
    }
  }

  async pushToScan(input: JobInput, scan: number, events: RowEvent[]): Promise<void> {
    const feed = input.feeds[scan];
    if (!feed) return;
    this.quiet = null;
    const times = await this.job.push(feed.id, events.flatMap(rowsOf));
    if (scan === 0) this.#noteTimes(input, events, times);
  }

  async applyToLookups(input: JobInput, events: RowEvent[]): Promise<void> {
    const rows = events.flatMap(({ lookedUp }) => lookedUp);
    if (rows.length === 0) return;
    for (const lookup of input.lookups) await this.job.applyToLookup(lookup, rows);
  }

  async signal(input: JobInput, signal: FeedSignal, inTurn = false): Promise<void> {
    for (const feed of input.feeds) {
      this.quiet = null;
      await this.job.signal(feed.id, signal);
      if (inTurn) await this.settle();
    }
  }

  async moveWatermark(input: JobInput, watermark: number): Promise<void> {
    const partitions = [...input.clock.partitions];
    await this.signal(input, { type: 'WATERMARK', partitions, watermark }, true);
    for (const partition of partitions) {
      for (const clock of [input.clock, ...input.late.clocks])
        clock.noteWatermark(partition, watermark);
      this.#idleTimers.noteActivity(input, partition);
    }
  }

  async markIdle(input: JobInput, partition: string): Promise<void> {
    await this.signal(input, { type: 'IDLE', partitions: [partition] }, true);
    for (const clock of [input.clock, ...input.late.clocks]) clock.noteIdle(partition);
  }

  async settle(): Promise<OperatorProgress[]> {
    this.quiet ??= await this.job.settle();
    return this.quiet;
  }

  #noteTimes(input: JobInput, events: RowEvent[], times: RowTime[]): void {
    let fed = 0;
    for (const event of events) {
      fed += event.scanned.length;
      const [row, time] = [event.scanned.at(-1), times[fed - 1]];
      if (!row || !time) continue;
      event.eventTime = time.eventTime;
      input.clock.noteRow(row.partition, time);
      if (!event.arrival?.withholds) input.clock.endBurst();
      input.late.noteRow(row.partition, time, event.arrival);
      this.#idleTimers.noteActivity(input, row.partition);
    }
  }
}
