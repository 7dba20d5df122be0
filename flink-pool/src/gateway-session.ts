import type { Cell, Column, Table } from '@streamfiddle/core/tables';
import type { Advice } from '@streamfiddle/core/trace';
import type { Binder, Engine } from './engine';
import { EngineLostError } from './errors';
import { FlinkJob } from './flink-job';
import type { ParsedStatement, RequestOf, ResultOf, Settings } from './protocol';

/** Flink's planner and generated code cannot be interrupted, so missing either costs the engine. */
export interface Deadlines {
  planningSeconds: number;
  stopSeconds: number;
}

/** DDL has no columns. */
export type StatementOutcome =
  { job: FlinkJob } | { job: null; columns: Column[]; rows: Cell[][]; advice: Advice[] };

/** One SQL Gateway session, with its own catalog. It serves one run, one call at a time. */
export class GatewaySession {
  readonly #engine: Engine;
  readonly #session: string;
  readonly #deadlines: Deadlines;
  readonly #jobs: FlinkJob[] = [];
  readonly #life = new AbortController();
  readonly #onLoss = (): void => {
    this.#life.abort(this.#engine.lost.reason);
  };

  private constructor(engine: Engine, session: string, deadlines: Deadlines) {
    this.#engine = engine;
    this.#session = session;
    this.#deadlines = deadlines;
    engine.lost.addEventListener('abort', this.#onLoss);
  }

  static async open(engine: Engine, deadlines: Deadlines): Promise<GatewaySession> {
    return new GatewaySession(engine, await engine.request('session.open', {}), deadlines);
  }

  /** Aborts with an EngineLostError, which tells whether this session was to blame. */
  get lost(): AbortSignal {
    return this.#life.signal;
  }

  get planningSeconds(): number {
    return this.#deadlines.planningSeconds;
  }

  /** Decides what serves each table that the planner meets. */
  bindTablesWith(binder: Binder): void {
    this.#engine.binders.set(this.#session, binder);
  }

  /** Parses statements and asks the guard about them, running nothing. */
  parse(statements: string[]): Promise<ParsedStatement[]> {
    return this.#planned(this.#engine.request('parse', { statements }));
  }

  /**
   * Runs DDL and inspections at once; plans a query or a write into a job that is not started.
   * With `clock`, the job has a clock of its own, which stands at that time.
   */
  async execute(sql: string, settings: Settings = {}, clock?: number): Promise<StatementOutcome> {
    const { job, ...answer } = await this.#planned(
      this.#engine.request('session.execute', { session: this.#session, sql, settings, clock }),
    );
    if (!job) return { job, ...answer };
    const planned = new FlinkJob(this.#engine, job);
    this.#jobs.push(planned);
    return { job: planned };
  }

  /** Validates names and types without planning. Gives a query's columns and, if asked, its expressions. */
  validate(
    sql: string,
    settings: Settings = {},
    withExpressions = false,
  ): Promise<ResultOf<'session.validate'>> {
    const statement = { session: this.#session, sql, settings, withExpressions };
    return this.#planned(this.#engine.request('session.validate', statement));
  }

  tables(): Promise<Table[]> {
    return this.#planned(this.#engine.request('session.tables', { session: this.#session }));
  }

  /** Has Flink's deserializers read messages. It may be asked while a statement is being planned. */
  readMessages(request: RequestOf<'messages.read'>): Promise<ResultOf<'messages.read'>> {
    return this.#formatted(this.#engine.request('messages.read', request));
  }

  writeMessages(request: RequestOf<'messages.write'>): Promise<ResultOf<'messages.write'>> {
    return this.#formatted(this.#engine.request('messages.write', request));
  }

  /** Resolves once none of the session's jobs runs. Never rejects. */
  async close(): Promise<void> {
    const cancelled = Promise.allSettled(this.#jobs.map((job) => job.cancel()));
    await this.#within(
      cancelled,
      this.#deadlines.stopSeconds,
      'The job did not stop when asked to.',
    );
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
    const seconds = this.#deadlines.planningSeconds;
    const problem = `Flink did not finish planning this statement within ${seconds} seconds.`;
    return this.#within(request, seconds, problem);
  }

  #formatted<Result>(request: Promise<Result>): Promise<Result> {
    const seconds = this.#deadlines.planningSeconds;
    const problem = `Flink's format did not get through these messages within ${seconds} seconds.`;
    return this.#within(request, seconds, problem);
  }

  async #within<Result>(work: Promise<Result>, seconds: number, problem: string): Promise<Result> {
    const deadline = setTimeout(() => {
      this.#life.abort(new EngineLostError('runaway', problem));
      this.#engine.end(new EngineLostError('failed', "Someone else's query made the engine hang."));
    }, seconds * 1000);
    try {
      return await work;
    } catch (error) {
      throw this.lost.aborted ? this.lost.reason : error;
    } finally {
      clearTimeout(deadline);
    }
  }
}
