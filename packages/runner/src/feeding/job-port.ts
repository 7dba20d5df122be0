import type { OperatorProgress } from '@streamfiddle/core/trace';
import type {
  FedRow,
  FeedSignal,
  FlinkJob,
  Move,
  RowTime,
  StepReport,
} from '@streamfiddle/flink-pool';
import type { IdleTimers } from './idle-timers';
import type { ClockEvent, InputEvent, JobInput, RowEvent } from './job-input';

export const ROWS_PER_PUSH = 1000;

/** Moves that are made in turn, each with its full effect before the next. */
export interface Delivery {
  moves: Move[];
  /** Keeps our own books, once the moves have been made. Takes the times of each move's rows. */
  done: (times: RowTime[][]) => void;
}

/** The two rows of an update come together, whether or not their burst ends with them. */
function rowsOf({ input, scanned, arrival }: RowEvent): FedRow[] {
  if (!input.pace.periodic) return scanned;
  return scanned.map((row, index) =>
    arrival?.withholds || index < scanned.length - 1 ? { ...row, withholds: true } : row,
  );
}

function toScans({ feeds }: JobInput, signal: FeedSignal): Move[] {
  return feeds.map(({ id }) => ({ feed: id, signal }));
}

function clockMove({ timing }: InputEvent): Delivery {
  return { moves: timing?.advanceMs ? [{ clock: timing.now }] : [], done: () => undefined };
}

/** Several deliveries as one step. */
export function together(deliveries: readonly Delivery[]): Delivery {
  return {
    moves: deliveries.flatMap(({ moves }) => moves),
    done(times) {
      let made = 0;
      for (const { moves, done } of deliveries) done(times.slice(made, (made += moves.length)));
    },
  };
}

/** The way into one job: it takes rows and signals to every scan of a table, and knows when the job is quiet. */
export class JobPort {
  /** The counters from when the job last came to rest, until more is fed. */
  quiet: OperatorProgress[] | null = null;

  readonly #idleTimers: IdleTimers;

  constructor(
    readonly job: FlinkJob,
    idleTimers: IdleTimers,
  ) {
    this.#idleTimers = idleTimers;
  }

  /** Makes each delivery a step, all in one request. `onStep` follows the rows of its step. */
  async step(
    deliveries: readonly Delivery[],
    onStep?: (report: StepReport, index: number) => void,
  ): Promise<void> {
    this.quiet = null;
    let counters: OperatorProgress[] | null = null;
    await this.job.step(
      deliveries.map(({ moves }) => moves),
      (report, index) => {
        deliveries[index]?.done(report.times);
        counters = report.operators;
        onStep?.(report, index);
      },
    );
    this.quiet = counters;
  }

  deliveryOf(event: InputEvent): Delivery {
    return event.type === 'clock'
      ? clockMove(event)
      : together([clockMove(event), this.#deliveryOf(event)]);
  }

  /** Rows that follow each other into one table, with no time between them, go in together. */
  deliveryOfAll(events: readonly InputEvent[]): Delivery {
    const deliveries: Delivery[] = [];
    for (let at = 0, first = events[0]; first; first = events[at]) {
      const rows: RowEvent[] = [];
      for (let next = events[at]; next?.type === 'row'; next = events[++at]) {
        if (next !== first && (next.input !== first.input || next.timing?.advanceMs)) break;
        rows.push(next);
      }
      if (first.type === 'row') {
        deliveries.push(clockMove(first), this.deliveryOfRows(first.input, rows));
      } else {
        deliveries.push(this.deliveryOf(first));
        at++;
      }
    }
    return together(deliveries);
  }

  #deliveryOf(event: Exclude<InputEvent, ClockEvent>): Delivery {
    const { input } = event;
    const partitions = [...input.clock.partitions];
    const clocks = [input.clock, ...input.late.clocks];
    switch (event.type) {
      case 'row':
        return this.deliveryOfRows(input, [event]);
      case 'watermark':
        return {
          moves: toScans(input, { type: 'WATERMARK', partitions, watermark: event.watermark }),
          done: () => {
            for (const partition of partitions) {
              for (const clock of clocks) clock.noteWatermark(partition, event.watermark);
              this.#idleTimers.noteActivity(input, partition);
            }
          },
        };
      case 'idle':
        return {
          moves: toScans(input, { type: 'IDLE', partitions: [event.partition] }),
          done: () => clocks.forEach((clock) => clock.noteIdle(event.partition)),
        };
      case 'end':
        return {
          moves: toScans(input, { type: 'LAST_WATERMARK', partitions }),
          done: () => (input.ended = true),
        };
    }
  }

  /** The lookups get the rows first, and then each scan in turn. */
  deliveryOfRows(input: JobInput, events: RowEvent[]): Delivery {
    const [lookedUp, rows] = [events.flatMap((it) => it.lookedUp), events.flatMap(rowsOf)];
    const lookups = lookedUp.length > 0 ? input.lookups : [];
    const scans = rows.length > 0 ? input.feeds : [];
    return {
      moves: [
        ...lookups.map((lookup) => ({ lookup, rows: lookedUp })),
        ...scans.map(({ id }) => ({ feed: id, rows })),
      ],
      done: (times) => this.#noteTimes(input, events, times[lookups.length] ?? []),
    };
  }

  /** Does not wait for the rows' effect, so those of several scans race. */
  async push(input: JobInput, events: RowEvent[]): Promise<void> {
    await this.applyToLookups(input, events);
    if (events.every(({ scanned }) => scanned.length === 0)) return;
    for (const scan of input.feeds.keys()) await this.pushToScan(input, scan, events);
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

  /** Does not wait for its effect. */
  async signal(input: JobInput, signal: FeedSignal): Promise<void> {
    this.quiet = null;
    for (const feed of input.feeds) await this.job.signal(feed.id, signal);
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
