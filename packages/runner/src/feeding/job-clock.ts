import type { Clock } from '@streamfiddle/core/fiddles';
import { CLOCK_END, MANUAL_CLOCK_START } from '@streamfiddle/core/trace';
import type { FlinkJob } from '@streamfiddle/flink-pool';
import type { InputEvent, JobInput, RowEvent } from './job-input';

export type OwnClock = Exclude<Clock, 'real'>;

/** A partition that has yet to go idle, and when it will. */
interface Deadline {
  input: JobInput;
  partition: string;
  at: number;
}

export interface JobClockOptions {
  kind: OwnClock;
  job: FlinkJob;
  inputs: JobInput[];
  onMove: (now: number) => void;
}

/** Finds the event times of rows before they are fed. */
export async function findEventTimes(job: FlinkJob, events: readonly RowEvent[]): Promise<void> {
  for (const input of new Set(events.map((event) => event.input))) {
    const [feed] = input.feeds;
    const own = events.filter(
      (event) => event.input === input && event.scanned.length > 0 && event.eventTime === null,
    );
    if (!input.table.watermark || !feed || own.length === 0) continue;
    const rows = own.flatMap(({ scanned }) => scanned.slice(-1));
    const times = await job.times(feed.id, rows);
    own.forEach((event, index) => (event.eventTime = times[index]?.eventTime ?? null));
  }
}

/** Decides where one job's own clock stands for each of its events, and who goes idle meanwhile. */
export class JobClock {
  readonly kind: OwnClock;
  /** Where it stands once the events scheduled so far are through. */
  now = MANUAL_CLOCK_START;
  /** Someone has sent time into the run, so whatever passes from here on is theirs. */
  isSentTime = false;

  readonly #options: JobClockOptions;
  readonly #deadlines = new Map<string, Deadline>();

  constructor(options: JobClockOptions) {
    this.#options = options;
    this.kind = options.kind;
  }

  /** Whether any input can move it. */
  get isDriven(): boolean {
    const scanned = this.#options.inputs.filter(({ feeds }) => feeds.length > 0);
    return scanned.some(
      ({ table, log }) =>
        this.kind === 'manual' || table.watermark !== null || log.writtenUntil !== null,
    );
  }

  /** Call it before the job starts. Event time begins with the first event, or else at the epoch. */
  async start(): Promise<void> {
    const { job, inputs } = this.#options;
    const scanned = inputs.filter(({ feeds }) => feeds.length > 0);
    if (this.kind === 'event-time' && this.isDriven) {
      const firsts = scanned.flatMap(({ backlog }) => backlog.slice(0, 1));
      await findEventTimes(job, firsts);
      const times = firsts.flatMap(({ writtenAt, eventTime }) => writtenAt ?? eventTime ?? []);
      this.now = times.length > 0 ? Math.min(CLOCK_END, Math.max(0, Math.min(...times))) : 0;
      await job.setClock(this.now);
    }
    for (const input of scanned) this.#noteActivity(input, input.clock.partitions);
  }

  /** Gives each event its time, and adds the steps in which time passes. Feed them next. */
  async schedule(events: readonly InputEvent[]): Promise<InputEvent[]> {
    const rows = events.filter((event) => event.type === 'row');
    if (this.kind === 'event-time') await findEventTimes(this.#options.job, rows);
    const scheduled = events.flatMap((event) => this.#schedule(event));
    if (this.isDriven) this.#options.onMove(this.now);
    return scheduled;
  }

  #schedule(event: InputEvent): InputEvent[] {
    const target = Math.min(this.#targetOf(event), CLOCK_END);
    // Under event time, the clock moves with a row and not in a step of its own.
    const ownStep = this.kind === 'manual' || event.type === 'clock';
    const events: InputEvent[] = [];
    const move = (to: number, next: InputEvent | null): void => {
      const advanceMs = Math.max(0, to - this.now);
      this.now += advanceMs;
      const timing = { now: this.now, advanceMs };
      if (ownStep && advanceMs > 0)
        events.push({ type: 'clock', sent: this.isSentTime, until: this.now, timing });
      if (!next) return;
      next.timing = ownStep ? { ...timing, advanceMs: 0 } : timing;
      events.push(next);
    };
    for (let due = this.#takeDue(target); due; due = this.#takeDue(target))
      move(due.at, { type: 'idle', input: due.input, partition: due.partition });
    move(target, event.type === 'clock' ? null : event);
    if (event.type === 'watermark') this.#noteActivity(event.input, event.input.clock.partitions);
    if (event.type === 'row') {
      const partitions = event.scanned.map(({ partition }) => partition);
      this.#noteActivity(event.input, partitions);
    }
    return events;
  }

  #targetOf(event: InputEvent): number {
    const manual = this.kind === 'manual';
    if (event.type === 'clock') return event.until ?? this.now + (manual ? (event.waitMs ?? 0) : 0);
    if (event.type === 'watermark') return manual ? this.now : event.watermark;
    if (event.type !== 'row') return this.now;
    const own = manual ? this.now + (event.waitMs ?? 0) : (event.eventTime ?? this.now);
    return Math.max(own, event.writtenAt ?? own);
  }

  #noteActivity(input: JobInput, partitions: readonly string[]): void {
    const { idleTimeoutMs } = input;
    if (idleTimeoutMs === null) return;
    for (const partition of partitions) {
      const key = JSON.stringify([input.name, partition]);
      // Of two that are due together, the one that has been quiet for longer goes first.
      this.#deadlines.delete(key);
      this.#deadlines.set(key, { input, partition, at: this.now + idleTimeoutMs });
    }
  }

  #takeDue(until: number): Deadline | undefined {
    const [first] = [...this.#deadlines]
      .filter(([, { input, at }]) => !input.ended && at <= until)
      .sort(([, a], [, b]) => a.at - b.at);
    if (first) this.#deadlines.delete(first[0]);
    return first?.[1];
  }
}
