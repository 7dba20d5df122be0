import type { Cell, Column, Table } from '@streamfiddle/core/tables';
import type { Binder, Engine } from './engine';
import { EngineLostError } from './errors';
import { FlinkJob } from './flink-job';
import type { Settings, Verdict } from './protocol';

/** A job that ignores its cancellation for this long is in a loop that only a new engine ends. */
const CANCEL_DEADLINE_MS = 15_000;

/** DDL has no columns. */
export type StatementOutcome = { job: FlinkJob } | { job: null; columns: Column[]; rows: Cell[][] };

/** One SQL Gateway session, with its own catalog. It serves one run, one call at a time. */
export class GatewaySession {
  readonly #engine: Engine;
  readonly #session: string;
  readonly #planningSeconds: number;
  readonly #jobs: FlinkJob[] = [];
  readonly #life = new AbortController();
  readonly #onLoss = (): void => {
    this.#life.abort(this.#engine.lost.reason);
  };

  private constructor(engine: Engine, session: string, planningSeconds: number) {
    this.#engine = engine;
    this.#session = session;
    this.#planningSeconds = planningSeconds;
    engine.lost.addEventListener('abort', this.#onLoss);
  }

  static async open(engine: Engine, planningSeconds: number): Promise<GatewaySession> {
    return new GatewaySession(engine, await engine.request('session.open', {}), planningSeconds);
  }

  /** Aborts with an EngineLostError, which tells whether this session was to blame. */
  get lost(): AbortSignal {
    return this.#life.signal;
  }

  /** Decides what serves each table that the planner meets. */
  bindTablesWith(binder: Binder): void {
    this.#engine.binders.set(this.#session, binder);
  }

  /** Parses statements and asks the guard about them, running nothing. */
  classify(statements: string[]): Promise<Verdict[]> {
    return this.#planned(this.#engine.request('classify', { statements }));
  }

  /** Runs DDL and inspections at once; plans a query or a write into a job that is not started. */
  async execute(sql: string, settings: Settings = {}): Promise<StatementOutcome> {
    const { job, columns, rows } = await this.#planned(
      this.#engine.request('session.execute', { session: this.#session, sql, settings }),
    );
    if (!job) return { job, columns, rows };
    const planned = new FlinkJob(this.#engine, job);
    this.#jobs.push(planned);
    return { job: planned };
  }

  /** Checks names and types without planning, and gives a query's columns. */
  validate(sql: string, settings: Settings = {}): Promise<Column[]> {
    const session = this.#session;
    return this.#planned(this.#engine.request('session.validate', { session, sql, settings }));
  }

  tables(): Promise<Table[]> {
    return this.#planned(this.#engine.request('session.tables', { session: this.#session }));
  }

  /** Resolves once none of the session's jobs runs. Never rejects. */
  async close(): Promise<void> {
    const cancelled = Promise.allSettled(this.#jobs.map((job) => job.cancel()));
    await this.#within(cancelled, CANCEL_DEADLINE_MS, 'The job did not stop when asked to.');
    // A statement may still be planning, which the caller need not wait for.
    void this.#engine
      .request('session.close', { session: this.#session })
      .catch(() => undefined)
      .finally(() => {
        this.#engine.binders.delete(this.#session);
        this.#engine.lost.removeEventListener('abort', this.#onLoss);
      });
  }

  #planned<Result>(request: Promise<Result>): Promise<Result> {
    const seconds = this.#planningSeconds;
    const problem = `Flink did not finish planning this statement within ${seconds} seconds.`;
    return this.#within(request, seconds * 1000, problem);
  }

  /** Flink's planner and generated code cannot be interrupted, so the engine goes instead. */
  async #within<Result>(work: Promise<Result>, limitMs: number, problem: string): Promise<Result> {
    const deadline = setTimeout(() => {
      this.#life.abort(new EngineLostError('runaway', problem));
      this.#engine.end(new EngineLostError('failed', "Someone else's query made the engine hang."));
    }, limitMs);
    try {
      return await work;
    } catch (error) {
      throw this.lost.aborted ? this.lost.reason : error;
    } finally {
      clearTimeout(deadline);
    }
  }
}
