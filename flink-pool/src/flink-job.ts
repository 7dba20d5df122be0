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
  RowTime,
} from './protocol';

export interface JobOutcome extends JobEnd {
  /** The engine cancelled it because it was filling the shared heap. */
  filledHeap: boolean;
}

export type RowListener = (capture: string, rows: CapturedRow[]) => void;

/** A planned job. It costs the cluster nothing until it is started. */
export class FlinkJob {
  readonly description: JobDescription;
  readonly #engine: Engine;
  readonly #numbers: OperatorNumbers;
  readonly #ended = deferred<JobOutcome>();
  #started = false;

  constructor(engine: Engine, description: JobDescription) {
    this.#numbers = new OperatorNumbers(description);
    this.description = this.#numbers.description(description);
    this.#engine = engine;
  }

  /** Settles after the job's last rows. Stays pending if the engine is lost. */
  get ended(): Promise<JobOutcome> {
    return this.#ended.promise;
  }

  /** A job on the outside cluster has no counters and cannot be settled. */
  async start(onRows: RowListener, maxRowCharacters: number, outside = false): Promise<void> {
    const job = this.description.id;
    let filledHeap = false;
    this.#engine.listeners.set(job, ({ event, body }: JobEvent) => {
      if (event === 'rows') {
        onRows(body.capture, body.rows);
      } else if (event === 'heap-full') {
        filledHeap = true;
      } else {
        this.#engine.listeners.delete(job);
        this.#ended.resolve({
          failure: body.failure,
          operators: this.#numbers.progress(body.operators),
          filledHeap,
        });
      }
    });
    this.#started = true;
    await this.#engine.request('job.start', { job, maxRowCharacters, outside });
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
