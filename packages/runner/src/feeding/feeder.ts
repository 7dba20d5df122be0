import { deferred, type Deferred } from '@streamfiddle/core/async';
import type { OperatorProgress } from '@streamfiddle/core/trace';
import type {
  FedRow,
  FeedDescription,
  FeedSignal,
  FlinkJob,
  RowTime,
} from '@streamfiddle/flink-pool';
import { RunStop } from '../endings';
import type { RunScope } from '../run-scope';
import { inArrivalOrder } from './arrival-order';
import { EventQueue } from './event-queue';
import { IdleTimers } from './idle-timers';
import type { InputEvent, JobInput, RowEvent } from './job-input';
import type { Tracer } from './tracer';

const ROWS_PER_PUSH = 1000;

export interface FeederOptions {
  job: FlinkJob;
  scope: RunScope;
  inputs: JobInput[];
  tracer: Tracer | null;
  batch: boolean;
  /** How often the job may be brought to rest, to trace an event or to keep tables in order. */
  barriers: number;
  /** Events that may wait before the run is stopped. */
  mostWaiting: number;
  /** Called each time the queue runs empty, with counters if the job is known to be quiet. */
  onCaughtUp: (quiet: OperatorProgress[] | null) => void;
}

/**
 * Gives one job its events. Flink keeps the order within a scan by itself. Across scans only a
 * barrier does, so one follows each stretch of a scan's rows for as long as the barriers last.
 */
export class Feeder {
  /** False once events of two scans were left to race. */
  keptOrder = true;

  readonly #options: FeederOptions;
  readonly #queue = new EventQueue();
  readonly #idleTimers = new IdleTimers((event) => this.#queue.add([event]));
  readonly #unfollows: (() => void)[] = [];
  readonly #scanned: JobInput[];
  readonly #scans: number;
  #barriers: number;
  #caughtUp: Deferred<undefined> | null = deferred();
  /** The counters of the last barrier, until more is fed. */
  #quiet: OperatorProgress[] | null = null;
  #stopped = false;

  constructor(options: FeederOptions) {
    this.#options = options;
    this.#barriers = options.barriers;
    this.#scanned = options.inputs.filter((input) => input.feeds.length > 0);
    this.#scans = options.inputs.flatMap((input) => input.feeds).length;
    for (const input of options.inputs.filter(({ follows }) => follows)) {
      const unfollow = input.log.follow({
        onRows: (rows, sent) => this.add(input.eventsOf(rows, sent)),
        onClose: () => this.add([{ type: 'end', input }]),
      });
      this.#unfollows.push(unfollow);
    }
    options.scope.signal.addEventListener('abort', () => this.stop());
  }

  get isCaughtUp(): boolean {
    return this.#caughtUp === null;
  }

  /** Resolves when every event so far has been given to the job, or the job has ended. */
  async caughtUp(): Promise<void> {
    await this.#caughtUp?.promise;
  }

  add(events: readonly InputEvent[]): void {
    if (this.#stopped) return;
    this.#caughtUp ??= deferred();
    this.#queue.add(events);
    if (this.#queue.length > this.#options.mostWaiting)
      this.#options.scope.end(new RunStop('rows'));
  }

  /** Call it before the job starts, so that its first row finds the lookup tables full. */
  async fillLookups(): Promise<void> {
    for (const input of this.#options.inputs) {
      await this.#applyToLookups(input, input.backlog);
      for (const event of input.backlog) event.lookedUp = [];
    }
  }

  /** Resolves when the feeder has been stopped. */
  async run(): Promise<void> {
    try {
      await (this.#options.batch ? this.#feedBatch() : this.#feedBacklog());
      await this.#follow();
    } finally {
      this.#release();
    }
  }

  /** The job has ended, or the run has. */
  stop(): void {
    this.#stopped = true;
    this.#idleTimers.stop();
    for (const unfollow of this.#unfollows) unfollow();
    this.#queue.add([]);
  }

  /** A batch join reads one side to its end while it blocks the other, so no scan waits its turn. */
  async #feedBatch(): Promise<void> {
    const { job } = this.#options;
    const feedInput = async (input: JobInput): Promise<void> => {
      const { backlog, feeds } = input;
      const feedScan = async ({ id }: FeedDescription, scan: number): Promise<void> => {
        for (let at = 0; at < backlog.length && !this.#stopped; at += ROWS_PER_PUSH) {
          const events = backlog.slice(at, at + ROWS_PER_PUSH);
          const rows = events.flatMap(({ scanned }) => scanned);
          const times = await job.push(id, rows);
          if (scan === 0) this.#noteTimes(input, events, times);
        }
        if (!this.#stopped) await job.signal(id, { type: 'END', partitions: [] });
      };
      await Promise.all(feeds.map(feedScan));
      input.ended = true;
    };
    await Promise.all(this.#scanned.map(feedInput));
  }

  async #feedBacklog(): Promise<void> {
    const scanned = this.#scanned;
    const backlog = new EventQueue();
    backlog.add(await this.#orderBacklog(scanned));
    for (const input of scanned.filter(({ clock }) => clock.partitions.length > 1)) {
      await this.#signal(input, { type: 'OPEN', partitions: [...input.clock.partitions] });
    }
    await this.#drain(backlog);
    const bounded = scanned.filter(({ follows }) => !follows);
    if (bounded.length === scanned.length) backlog.add(this.#idleEvents(bounded));
    backlog.add(bounded.map((input) => ({ type: 'end', input })));
    await this.#drain(backlog);
  }

  async #follow(): Promise<void> {
    while (!this.#stopped) {
      if (this.#queue.length > 0) {
        await this.#drain(this.#queue);
        continue;
      }
      for (const input of this.#scanned) this.#idleTimers.watch(input);
      this.#options.onCaughtUp(this.#quiet);
      if (this.#queue.length > 0) continue;
      this.#release();
      await this.#queue.arrival();
    }
  }

  #release(): void {
    this.#caughtUp?.resolve(undefined);
    this.#caughtUp = null;
  }

  async #orderBacklog(inputs: JobInput[]): Promise<RowEvent[]> {
    const { job, scope, tracer } = this.#options;
    if (inputs.length < 2 || this.#barriers === 0) return inputs.flatMap(({ backlog }) => backlog);
    for (const { table, feeds, backlog } of inputs) {
      if (!table.watermark || !feeds[0]) continue;
      const events = backlog.filter(({ scanned }) => scanned.length > 0);
      const times = await job.times(
        feeds[0].id,
        events.flatMap(({ scanned }) => scanned.slice(-1)),
      );
      events.forEach((event, index) => (event.eventTime = times[index]?.eventTime ?? null));
    }
    const events = inArrivalOrder(inputs.map(({ backlog }) => backlog));
    const turns = events.filter((event, index) => event.input !== events[index - 1]?.input).length;
    if (turns > this.#barriers && !tracer) {
      this.#barriers = 0;
      scope.notice(
        `The tables take turns more than ${this.#options.barriers} times, so they are read side by side, as in production. Each keeps its own order.`,
      );
    }
    return events;
  }

  /** An input that ends has no time to go idle, so a trace shows what waiting would have done. */
  #idleEvents(inputs: JobInput[]): InputEvent[] {
    return inputs
      .filter(({ idleTimeoutMs }) => this.#options.tracer && idleTimeoutMs !== null)
      .flatMap((input) =>
        input.clock.activePartitions.map((partition) => ({
          type: 'idle' as const,
          input,
          partition,
        })),
      );
  }

  async #drain(queue: EventQueue): Promise<void> {
    for (let event = queue.peek(); event && !this.#stopped; event = queue.peek()) {
      if (event.type === 'row' && !event.sent && !(this.#options.tracer && this.#barriers > 0)) {
        await this.#feedInBulk(queue, event.input);
      } else if (event.type === 'end') {
        await this.#end(queue);
      } else {
        queue.take();
        await this.#step(event);
      }
    }
  }

  async #feedInBulk(queue: EventQueue, first: JobInput): Promise<void> {
    const { inputs, scope, tracer, barriers } = this.#options;
    if (tracer)
      scope.notice(`Only the first ${barriers} events are traced; the rest follow untraced.`);
    const ordered = this.#scans > 1 && this.#barriers > 0;
    const events = queue.takeRows(
      ROWS_PER_PUSH,
      ({ input, sent }) => !sent && (!ordered || input === first),
    );
    if (ordered) this.#barriers--;
    else if (this.#scans > 1) this.keptOrder = false;
    for (const input of inputs) {
      await this.#push(
        input,
        events.filter((event) => event.input === input),
        ordered,
      );
    }
  }

  get #fedAlone(): boolean {
    const { operators } = this.#options.job.description;
    return operators.filter(({ inputs }) => inputs.length === 0).length === this.#scans;
  }

  async #step(event: Exclude<InputEvent, { type: 'end' }>): Promise<void> {
    const { input } = event;
    const { tracer } = this.#options;
    if (input.ended) return;
    // Other sources, such as VALUES, give what they have first.
    if (tracer && (this.#barriers <= 0 || !this.#fedAlone)) tracer.skipTo(await this.#settle());
    this.#barriers = Math.max(0, this.#barriers - 1);
    if (event.type === 'row') {
      await this.#push(input, [event], true);
    } else if (event.type === 'watermark') {
      const partitions = [...input.clock.partitions];
      await this.#signal(
        input,
        { type: 'WATERMARK', partitions, watermark: event.watermark },
        true,
      );
      for (const partition of partitions) {
        input.clock.noteWatermark(partition, event.watermark);
        this.#idleTimers.noteActivity(input, partition);
      }
    } else {
      await this.#signal(input, { type: 'IDLE', partitions: [event.partition] }, true);
      input.clock.noteIdle(event.partition);
    }
    tracer?.record(event, await this.#settle());
  }

  /**
   * Ends the inputs whose end is next. When none is left open, that is one step: the last.
   *
   * An input ends by its last watermark, and the sources stop together afterwards. Flink would
   * ignore the end of an idle source, and can lose a barrier in a task that is just finishing.
   */
  async #end(queue: EventQueue): Promise<void> {
    const { job, tracer, scope } = this.#options;
    const ending: InputEvent[] = [];
    for (let next = queue.peek(); next?.type === 'end'; next = queue.peek()) {
      ending.push(next);
      queue.take();
    }
    const open = this.#scanned.filter((input) => !input.ended);
    const isLast =
      open.length > 0 && open.every((input) => ending.some((end) => end.input === input));
    if (tracer && this.#barriers <= 0) tracer.skipTo(await this.#settle());
    for (const event of ending.filter(({ input }) => open.includes(input))) {
      const inTurn = this.#scans > 1 && (this.#barriers > 0 || tracer !== null);
      if (this.#scans > 1 && !inTurn) this.keptOrder = false;
      const partitions = [...event.input.clock.partitions];
      await this.#signal(event.input, { type: 'END', partitions }, inTurn);
      event.input.ended = true;
      if (!isLast) tracer?.record(event, await this.#settle());
    }
    if (!isLast) return;
    if (!this.#fedAlone) tracer?.record(null, await this.#settle());
    for (const input of this.#scanned) await this.#signal(input, { type: 'END', partitions: [] });
    if (this.#fedAlone) tracer?.record(null, (await scope.until(job.ended)).operators);
  }

  async #push(input: JobInput, events: RowEvent[], inTurn: boolean): Promise<void> {
    await this.#applyToLookups(input, events);
    const rows = events.flatMap(({ scanned }) => scanned);
    if (rows.length === 0) return;
    for (const [scan, feed] of input.feeds.entries()) {
      this.#quiet = null;
      const times = await this.#options.job.push(feed.id, rows);
      if (inTurn) await this.#settle();
      if (scan === 0) this.#noteTimes(input, events, times);
    }
  }

  #noteTimes(input: JobInput, events: RowEvent[], times: RowTime[]): void {
    let fed = 0;
    for (const event of events) {
      fed += event.scanned.length;
      const [row, time] = [event.scanned.at(-1), times[fed - 1]];
      if (!row || !time) continue;
      event.eventTime = time.eventTime;
      input.clock.noteRow(row.partition, time);
      this.#idleTimers.noteActivity(input, row.partition);
    }
  }

  async #applyToLookups(input: JobInput, events: RowEvent[]): Promise<void> {
    const rows: FedRow[] = events.flatMap(({ lookedUp }) => lookedUp);
    if (rows.length === 0) return;
    for (const lookup of input.lookups) await this.#options.job.applyToLookup(lookup, rows);
  }

  async #signal(input: JobInput, signal: FeedSignal, inTurn = false): Promise<void> {
    for (const feed of input.feeds) {
      this.#quiet = null;
      await this.#options.job.signal(feed.id, signal);
      if (inTurn) await this.#settle();
    }
  }

  async #settle(): Promise<OperatorProgress[]> {
    this.#quiet ??= await this.#options.job.settle();
    return this.#quiet;
  }
}
