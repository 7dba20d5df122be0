import { deferred, type Deferred } from '@streamfiddle/core/async';
import type { OperatorProgress } from '@streamfiddle/core/trace';
import type { FlinkJob } from '@streamfiddle/flink-pool';
import { RunStop } from '../endings';
import { feedBatch } from './batch-feeding';
import { EventQueue } from './event-queue';
import { followTable } from './following';
import { IdleTimers } from './idle-timers';
import type { InputEvent, JobInput } from './job-input';
import { JobPort } from './job-port';
import { Pacer, type PacerOptions } from './pacer';

export interface FeederOptions extends PacerOptions {
  job: FlinkJob;
  batch: boolean;
  /** Events that may wait before the run is stopped. */
  mostWaiting: number;
  /** Called each time the queue runs empty, with counters if the job is known to be quiet. */
  onCaughtUp: (quiet: OperatorProgress[] | null) => void;
}

/** Gives one job what its tables hold, and then whatever else comes to them. */
export class Feeder {
  readonly #options: FeederOptions;
  readonly #queue = new EventQueue();
  readonly #idleTimers = new IdleTimers((event) => this.#queue.add([event]));
  readonly #unfollows: (() => void)[] = [];
  readonly #scanned: JobInput[];
  readonly #stopping = new AbortController();
  readonly #port: JobPort;
  readonly #pacer: Pacer;
  #caughtUp: Deferred<undefined> | null = deferred();

  constructor(options: FeederOptions) {
    this.#options = options;
    this.#scanned = options.inputs.filter((input) => input.feeds.length > 0);
    this.#port = new JobPort(options.job, this.#idleTimers);
    this.#pacer = new Pacer(this.#port, this.#stopping.signal, options);
    for (const input of options.inputs.filter(({ follows }) => follows)) {
      this.#unfollows.push(followTable(input, (events) => this.add(events)));
    }
    options.scope.signal.addEventListener('abort', () => this.stop());
  }

  get keptOrder(): boolean {
    return this.#pacer.keptOrder;
  }

  get isCaughtUp(): boolean {
    return this.#caughtUp === null;
  }

  /** Resolves when every event so far has been given to the job, or the job has ended. */
  async caughtUp(): Promise<void> {
    await this.#caughtUp?.promise;
  }

  add(events: readonly InputEvent[]): void {
    if (this.#stopping.signal.aborted) return;
    this.#caughtUp ??= deferred();
    this.#queue.add(events);
    if (this.#queue.length > this.#options.mostWaiting)
      this.#options.scope.end(new RunStop('rows'));
  }

  /** Call it before the job starts, so that its first row finds the lookup tables full. */
  async fillLookups(): Promise<void> {
    for (const input of this.#options.inputs) {
      await this.#port.applyToLookups(input, input.backlog);
      for (const event of input.backlog) event.lookedUp = [];
    }
  }

  /** Resolves when the feeder has been stopped. */
  async run(): Promise<void> {
    try {
      if (this.#options.batch) await feedBatch(this.#port, this.#scanned, this.#stopping.signal);
      else await this.#pacer.feedBacklog();
      await this.#follow();
    } finally {
      this.#release();
    }
  }

  /** The job has ended, or the run has. */
  stop(): void {
    this.#stopping.abort();
    this.#idleTimers.stop();
    for (const unfollow of this.#unfollows) unfollow();
    this.#queue.add([]);
  }

  async #follow(): Promise<void> {
    while (!this.#stopping.signal.aborted) {
      if (this.#queue.length > 0) {
        await this.#pacer.drain(this.#queue);
        continue;
      }
      if (!this.#options.clock) for (const input of this.#scanned) this.#idleTimers.watch(input);
      this.#options.onCaughtUp(this.#port.quiet);
      if (this.#queue.length > 0) continue;
      this.#release();
      await this.#queue.arrival();
    }
  }

  #release(): void {
    this.#caughtUp?.resolve(undefined);
    this.#caughtUp = null;
  }
}
