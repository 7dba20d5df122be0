import type { Probed } from '@streamfiddle/flink-pool';
import type { RunScope } from '../run-scope';
import { inArrivalOrder } from './arrival-order';
import { markBursts } from './bursts';
import type { EndWatch } from './end-watch';
import { EventQueue } from './event-queue';
import { findEventTimes, type JobClock } from './job-clock';
import type { InputEvent, JobInput, RowEvent } from './job-input';
import { ROWS_PER_PUSH, together, type Delivery, type JobPort } from './job-port';
import { withPauses } from './pauses';
import { joined } from './recorder';
import type { Tracer } from './tracer';

/** Enough to make a round trip cheap, and few enough for a Stop or a full log to be felt soon. */
const STEPS_PER_REQUEST = 200;

export interface PacerOptions {
  scope: RunScope;
  inputs: JobInput[];
  tracer: Tracer | null;
  endWatch: EndWatch;
  /** Null for the wall clock. */
  clock: JobClock | null;
  /** How often the job may be brought to rest to keep tables in order, outside of a trace. */
  turns: number;
}

function isData(event: InputEvent): boolean {
  return (event.type === 'row' || event.type === 'clock') && !event.sent;
}

/**
 * Gives a streaming job its events one by one or in bulk. Flink keeps the order within a scan by
 * itself. Across scans only bringing the job to rest does, so that follows each stretch of a scan's
 * rows for as long as the turns last.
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
  #turns: number;

  constructor(port: JobPort, stop: AbortSignal, options: PacerOptions) {
    this.#options = options;
    this.#port = port;
    this.#stop = stop;
    // A clock of the job's own is there to make it repeat.
    this.#turns = options.clock ? Infinity : options.turns;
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
    const events = withPauses(rows, scanned);
    markBursts(rows);
    backlog.add(this.#options.clock ? events : rows);
    for (const input of scanned.filter(({ clock }) => clock.partitions.length > 1)) {
      await this.#port.signal(input, { type: 'OPEN', partitions: [...input.clock.partitions] });
    }
    await this.drain(backlog);
    const bounded = scanned.filter(({ follows }) => !follows);
    if (bounded.length === scanned.length && !this.#options.clock)
      backlog.add(this.#idleEvents(bounded));
    backlog.add(bounded.map((input) => ({ type: 'end', input })));
    await this.drain(backlog);
  }

  async drain(queue: EventQueue): Promise<void> {
    for (let event = queue.peek(); event && !this.#stop.aborted; event = queue.peek()) {
      if (event.type === 'end') await this.#end(queue);
      else if (!isData(event) || this.#options.tracer?.eventsLeft) await this.#step(queue);
      else await this.#feedInBulk(queue);
    }
  }

  async #orderBacklog(): Promise<RowEvent[]> {
    const { scope, tracer } = this.#options;
    const inputs = this.#scanned;
    if (inputs.length < 2 || this.#turns === 0) return inputs.flatMap(({ backlog }) => backlog);
    for (const { backlog } of inputs) await findEventTimes(this.#port.job, backlog);
    const events = inArrivalOrder(inputs.map(({ backlog }) => backlog));
    const turns = events.filter((event, index) => event.input !== events[index - 1]?.input).length;
    if (turns > this.#turns && !tracer) {
      this.#turns = 0;
      scope.notice(
        `The tables take turns more than ${this.#options.turns} times, so they are read side by side, as in production. Each keeps its own order.`,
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

  async #feedInBulk(queue: EventQueue): Promise<void> {
    const { tracer, clock } = this.#options;
    tracer?.missEvents();
    if (clock) {
      const events = await clock.schedule(queue.takeWhile(ROWS_PER_PUSH, isData));
      return this.#port.step([this.#port.deliveryOfAll(events)]);
    }
    if (this.#scans > 1 && this.#turns > 0) return this.#feedInTurns(queue);
    if (this.#scans > 1) this.keptOrder = false;
    const events = queue.takeRows(ROWS_PER_PUSH, isData);
    for (const input of this.#options.inputs) {
      const own = events.filter((event) => event.input === input);
      await this.#port.push(input, own);
    }
  }

  async #feedInTurns(queue: EventQueue): Promise<void> {
    const turns: Delivery[] = [];
    for (let rows = 0; rows < ROWS_PER_PUSH && this.#turns > 0; this.#turns--) {
      const first = queue.peek();
      if (first?.type !== 'row' || !isData(first)) break;
      const events = queue.takeRows(ROWS_PER_PUSH, (it) => isData(it) && it.input === first.input);
      turns.push(this.#port.deliveryOfRows(first.input, events));
      rows += events.length;
    }
    await this.#port.step([together(turns)]);
  }

  async #step(queue: EventQueue): Promise<void> {
    const { tracer, clock } = this.#options;
    // The time before a row can be a step too.
    const room = Math.floor((tracer?.eventsLeft ?? 0) / (clock ? 2 : 1));
    const taken = queue
      .takeWhile(Math.max(1, Math.min(STEPS_PER_REQUEST, room)), ({ type }) => type !== 'end')
      .filter(({ input }) => !input?.ended);
    const events = clock ? await clock.schedule(taken) : taken;
    if (events.length === 0) return;
    await this.#skipUnstepped();
    await this.#port.step(
      events.map((event) => this.#port.deliveryOf(event)),
      (report, index) => tracer?.record(events[index] ?? null, report),
    );
  }

  /** What untraced rows or other sources, such as VALUES, have caused is not the next step's doing. */
  async #skipUnstepped(): Promise<void> {
    const { tracer } = this.#options;
    if (tracer && (tracer.eventsLeft === 0 || !this.#fedAlone))
      tracer.skipTo(await this.#port.settle());
  }

  /**
   * Ends the inputs whose end is next. When none is left open, that is one step: the last.
   *
   * An input ends by its last watermark, and the sources stop together afterwards. Flink would
   * ignore the end of an idle source, and a task that has finished has no state to read.
   */
  async #end(queue: EventQueue): Promise<void> {
    const { tracer, scope, endWatch } = this.#options;
    const open = this.#scanned.filter((input) => !input.ended);
    const ends = queue
      .takeWhile(Infinity, ({ type }) => type === 'end')
      .filter((event) => event.type === 'end')
      .filter(({ input }) => open.includes(input));
    if (ends.length === 0) return;
    const isLast = open.every((input) => ends.some((end) => end.input === input));
    await this.#skipUnstepped();
    const watched = endWatch.needsCounters(ends.map(({ input }) => input));
    const before = watched ? await this.#port.settle() : null;
    const endsJob = isLast && this.#fedAlone;
    const deliveries = ends.map((event) => this.#port.deliveryOf(event));
    let probed: Probed = { probes: null };
    if (tracer ?? (this.#scans > 1 && this.#turns > 0)) {
      await this.#port.step(isLast ? [together(deliveries)] : deliveries, (report, index) => {
        if (endsJob) probed = report;
        else tracer?.record(isLast ? null : (ends[index] ?? null), report);
      });
    } else {
      await this.#endSideBySide(ends);
    }
    if (before && !endsJob) endWatch.compare(before, await this.#port.settle());
    if (!isLast) return;
    for (const input of this.#scanned) await this.#port.signal(input, { type: 'STOP' });
    if (!endsJob || !(tracer ?? before)) return;
    const outcome = await scope.until(this.#port.job.ended);
    tracer?.record(null, { operators: outcome.operators, ...joined(probed, outcome) });
    if (before) endWatch.compare(before, outcome.operators);
  }

  async #endSideBySide(ends: readonly { input: JobInput }[]): Promise<void> {
    if (this.#scans > 1) this.keptOrder = false;
    for (const { input } of ends) {
      const partitions = [...input.clock.partitions];
      await this.#port.signal(input, { type: 'LAST_WATERMARK', partitions });
      input.ended = true;
    }
  }
}
