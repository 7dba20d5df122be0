import type { RunScope } from '../run-scope';
import { inArrivalOrder } from './arrival-order';
import { markBursts } from './bursts';
import type { EndWatch } from './end-watch';
import { EventQueue } from './event-queue';
import type { InputEvent, JobInput, RowEvent } from './job-input';
import { ROWS_PER_PUSH, type JobPort } from './job-port';
import type { Tracer } from './tracer';

export interface PacerOptions {
  scope: RunScope;
  inputs: JobInput[];
  tracer: Tracer | null;
  endWatch: EndWatch;
  /** How often the job may be brought to rest, to trace an event or to keep tables in order. */
  barriers: number;
}

/**
 * Gives a streaming job its events one by one or in bulk. Flink keeps the order within a scan by
 * itself. Across scans only a barrier does, so one follows each stretch of a scan's rows for as
 * long as the barriers last.
 */
export class Pacer {
  /** False once events of two scans were left to race. */
  keptOrder = true;

  readonly #options: PacerOptions;
  readonly #port: JobPort;
  readonly #stop: AbortSignal;
  readonly #scanned: JobInput[];
  readonly #scans: number;
  /** The job has no source but ours. */
  readonly #fedAlone: boolean;
  #barriers: number;

  constructor(port: JobPort, stop: AbortSignal, options: PacerOptions) {
    this.#options = options;
    this.#port = port;
    this.#stop = stop;
    this.#barriers = options.barriers;
    this.#scanned = options.inputs.filter((input) => input.feeds.length > 0);
    this.#scans = options.inputs.flatMap((input) => input.feeds).length;
    const { operators } = port.job.description;
    this.#fedAlone = operators.filter(({ inputs }) => inputs.length === 0).length === this.#scans;
  }

  /** Gives the rows that the tables held at the start, and ends the inputs that have no more. */
  async feedBacklog(): Promise<void> {
    const scanned = this.#scanned;
    const backlog = new EventQueue();
    const rows = await this.#orderBacklog();
    markBursts(rows);
    backlog.add(rows);
    for (const input of scanned.filter(({ clock }) => clock.partitions.length > 1)) {
      await this.#port.signal(input, { type: 'OPEN', partitions: [...input.clock.partitions] });
    }
    await this.drain(backlog);
    const bounded = scanned.filter(({ follows }) => !follows);
    if (bounded.length === scanned.length) backlog.add(this.#idleEvents(bounded));
    backlog.add(bounded.map((input) => ({ type: 'end', input })));
    await this.drain(backlog);
  }

  async drain(queue: EventQueue): Promise<void> {
    for (let event = queue.peek(); event && !this.#stop.aborted; event = queue.peek()) {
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

  async #orderBacklog(): Promise<RowEvent[]> {
    const { scope, tracer } = this.#options;
    const inputs = this.#scanned;
    if (inputs.length < 2 || this.#barriers === 0) return inputs.flatMap(({ backlog }) => backlog);
    for (const { table, feeds, backlog } of inputs) {
      if (!table.watermark || !feeds[0]) continue;
      const events = backlog.filter(({ scanned }) => scanned.length > 0);
      const times = await this.#port.job.times(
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
      await this.#port.push(
        input,
        events.filter((event) => event.input === input),
        ordered,
      );
    }
  }

  async #step(event: Exclude<InputEvent, { type: 'end' }>): Promise<void> {
    const { input } = event;
    const { tracer } = this.#options;
    if (input.ended) return;
    // Other sources, such as VALUES, give what they have first.
    if (tracer && (this.#barriers <= 0 || !this.#fedAlone))
      tracer.skipTo(await this.#port.settle());
    this.#barriers = Math.max(0, this.#barriers - 1);
    if (event.type === 'row') await this.#port.push(input, [event], true);
    else if (event.type === 'watermark') await this.#port.moveWatermark(input, event.watermark);
    else await this.#port.markIdle(input, event.partition);
    tracer?.record(event, await this.#port.settle());
  }

  /**
   * Ends the inputs whose end is next. When none is left open, that is one step: the last.
   *
   * An input ends by its last watermark, and the sources stop together afterwards. Flink would
   * ignore the end of an idle source, and can lose a barrier in a task that is just finishing.
   */
  async #end(queue: EventQueue): Promise<void> {
    const { tracer, scope, endWatch } = this.#options;
    const ending: InputEvent[] = [];
    for (let next = queue.peek(); next?.type === 'end'; next = queue.peek()) {
      ending.push(next);
      queue.take();
    }
    const open = this.#scanned.filter((input) => !input.ended);
    const isLast =
      open.length > 0 && open.every((input) => ending.some((end) => end.input === input));
    if (tracer && this.#barriers <= 0) tracer.skipTo(await this.#port.settle());
    const ends = ending.filter(({ input }) => open.includes(input));
    const watched = endWatch.needsCounters(ends.map(({ input }) => input));
    const before = watched ? await this.#port.settle() : null;
    for (const event of ends) {
      const inTurn = this.#scans > 1 && (this.#barriers > 0 || tracer !== null);
      if (this.#scans > 1 && !inTurn) this.keptOrder = false;
      const partitions = [...event.input.clock.partitions];
      await this.#port.signal(event.input, { type: 'LAST_WATERMARK', partitions }, inTurn);
      event.input.ended = true;
      if (!isLast) tracer?.record(event, await this.#port.settle());
    }
    const endsJob = isLast && this.#fedAlone;
    if (before && !endsJob) endWatch.compare(before, await this.#port.settle());
    if (!isLast) return;
    if (!this.#fedAlone) tracer?.record(null, await this.#port.settle());
    for (const input of this.#scanned) await this.#port.signal(input, { type: 'STOP' });
    if (!endsJob || !(tracer ?? before)) return;
    const { operators } = await scope.until(this.#port.job.ended);
    tracer?.record(null, operators);
    if (before) endWatch.compare(before, operators);
  }
}
