import { deferred } from '@streamfiddle/core/async';
import type { OperatorProgress } from '@streamfiddle/core/trace';
import type { Engine } from './engine';
import { OperatorNumbers } from './operator-numbers';
import type {
  CapturedRow,
  FedRow,
  FeedSignal,
  JobDescription,
  JobEnd,
  JobEvent,
  Move,
  RowTime,
  StepReport,
} from './protocol';

export type JobOutcome = JobEnd;

export type RowListener = (capture: string, rows: CapturedRow[]) => void;

/** A planned job. It costs the cluster nothing until it is started. */
export class FlinkJob {
  readonly description: JobDescription;
  readonly #engine: Engine;
  readonly #numbers: OperatorNumbers;
  readonly #ended = deferred<JobOutcome>();
  #started = false;
  #onStep: ((report: StepReport) => void) | undefined;

  constructor(engine: Engine, description: JobDescription) {
    this.#numbers = new OperatorNumbers(description);
    this.description = this.#numbers.description(description);
    this.#engine = engine;
  }

  /** Settles after the job's last rows. Stays pending if the engine is lost. */
  get ended(): Promise<JobOutcome> {
    return this.#ended.promise;
  }

  /**
   * A job on the outside cluster has no counters, and cannot be settled or stepped. Probes record
   * until they have `recordedCharacters`.
   */
  async start(
    onRows: RowListener,
    maxRowCharacters: number,
    outside = false,
    recordedCharacters = 0,
  ): Promise<void> {
    const job = this.description.id;
    let overBudget = false;
    this.#engine.listeners.set(job, ({ event, body }: JobEvent) => {
      if (event === 'rows') {
        if (!overBudget) onRows(body.capture, body.rows);
      } else if (event === 'stepped') {
        const operators = this.#numbers.progress(body.operators);
        this.#onStep?.({ times: body.times, operators, ...this.#numbers.probed(body) });
      } else if (event === 'over-budget') {
        overBudget = true;
        this.#ended.resolve({ failure: body.failure, operators: [], probes: null });
      } else {
        this.#engine.listeners.delete(job);
        this.#ended.resolve({
          failure: body.failure,
          operators: this.#numbers.progress(body.operators),
          ...this.#numbers.probed(body),
        });
      }
    });
    this.#started = true;
    await this.#engine.request('job.start', { job, maxRowCharacters, outside, recordedCharacters });
  }

  /** Only before its start, for a job that has its own clock. */
  async setClock(time: number): Promise<void> {
    await this.#engine.request('job.setClock', { job: this.description.id, time });
  }

  /** Resolves once the job no longer runs. */
  async cancel(): Promise<void> {
    const job = this.description.id;
    if (!this.#started || !this.#engine.listeners.has(job)) return;
    await this.#engine.request('job.cancel', { job });
    this.#engine.listeners.delete(job);
  }

  async progress(): Promise<OperatorProgress[]> {
    const job = this.description.id;
    return this.#numbers.progress(await this.#engine.request('job.progress', { job }));
  }

  /** Resolves once all that was fed has had its full effect, and its rows have been delivered. */
  async settle(): Promise<OperatorProgress[]> {
    const job = this.description.id;
    return this.#numbers.progress(await this.#engine.request('job.settle', { job }));
  }

  /**
   * Makes the moves in turn, and lets the job come to rest after each. `onStep` follows the rows of
   * its step, and comes before those of the next. One call at a time.
   */
  async step(steps: Move[][], onStep: (report: StepReport, index: number) => void): Promise<void> {
    let index = 0;
    const failures: unknown[] = [];
    this.#onStep = (report) => {
      try {
        onStep(report, index++);
      } catch (error) {
        // Thrown from here, it would pass for a fault of the engine that all runs share.
        failures.push(error);
      }
    };
    await this.#engine.request('job.step', { job: this.description.id, steps });
    if (failures.length > 0) throw failures[0];
  }

  async stopRecording(): Promise<void> {
    await this.#engine.request('job.stopRecording', { job: this.description.id });
  }

  /** How release 0.1.0 brought a job to rest. The benchmark measures against it. */
  async checkpoint(): Promise<OperatorProgress[]> {
    const job = this.description.id;
    return this.#numbers.progress(await this.#engine.request('job.checkpoint', { job }));
  }

  /** Works out the rows' times without feeding them. */
  times(feed: string, rows: FedRow[]): Promise<RowTime[]> {
    return this.#engine.request('feed.times', { feed, rows });
  }

  /** Resolves once the source has emitted the rows, which holds a fast feeder back. */
  push(feed: string, rows: FedRow[]): Promise<RowTime[]> {
    return this.#engine.request('feed.push', { feed, rows });
  }

  async signal(feed: string, signal: FeedSignal): Promise<void> {
    await this.#engine.request('feed.signal', { feed, signal });
  }

  /** Changes what a lookup join finds. An update must be a retraction pair. */
  async applyToLookup(feed: string, rows: FedRow[]): Promise<void> {
    await this.#engine.request('lookup.apply', { feed, rows });
  }
}
