import { deferred } from '@streamfiddle/core/async';
import type { Cell, Column, Table } from '@streamfiddle/core/tables';
import type { Advice } from '@streamfiddle/core/trace';
import type { Binder, Engine } from './engine';
import { EngineLostError } from './errors';
import { FlinkJob } from './flink-job';
import type {
  Method,
  ParsedStatement,
  RequestBudget,
  RequestOf,
  ResultOf,
  Settings,
} from './protocol';

const STUCK_ON_ANOTHER = "Someone else's query could not be stopped.";

const ORDINARY: Pick<RequestBudget, 'checkSeconds' | 'expendable'> = {
  checkSeconds: null,
  expendable: false,
};

export interface Deadlines {
  planningSeconds: number;
  /** For work to end once it is told to. Missing this costs the engine. */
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
    this.#life.abort(this.#partIn(this.#engine.lost.reason as EngineLostError));
  };
  readonly #closed = deferred<undefined>();
  #standing = ORDINARY;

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

  get closed(): Promise<undefined> {
    return this.#closed.promise;
  }

  /** Its work ends first when memory is short. With `checkSeconds`, it is never worth an engine. */
  makeExpendable(checkSeconds: number | null): void {
    this.#standing = { checkSeconds, expendable: true };
  }

  makeOrdinary(): void {
    this.#standing = ORDINARY;
    this.#forgetHeldJobs();
  }

  #forgetHeldJobs(): void {
    for (const { description } of this.#jobs) this.#engine.heldJobs.delete(description.id);
  }

  /** Decides what serves each table that the planner meets. */
  bindTablesWith(binder: Binder): void {
    this.#engine.binders.set(this.#session, binder);
  }

  /** Parses statements and asks the guard about them, running nothing. */
  parse(statements: string[]): Promise<ParsedStatement[]> {
    return this.#budgeted('parse', { statements });
  }

  /**
   * Runs DDL and inspections at once; plans a query or a write into a job that is not started.
   * With `clock`, the job has a clock of its own, which stands at that time.
   */
  async execute(sql: string, settings: Settings = {}, clock?: number): Promise<StatementOutcome> {
    const { job, ...answer } = await this.#budgeted('session.execute', {
      session: this.#session,
      sql,
      settings,
      clock,
    });
    if (!job) return { job, ...answer };
    const planned = new FlinkJob(this.#engine, job);
    this.#jobs.push(planned);
    if (this.#standing.expendable) this.#engine.heldJobs.add(job.id);
    return { job: planned };
  }

  /** Validates names and types without planning. Gives a query's columns and, if asked, its expressions. */
  validate(
    sql: string,
    settings: Settings = {},
    withExpressions = false,
  ): Promise<ResultOf<'session.validate'>> {
    const statement = { session: this.#session, sql, settings, withExpressions };
    return this.#budgeted('session.validate', statement);
  }

  tables(): Promise<Table[]> {
    return this.#budgeted('session.tables', { session: this.#session });
  }

  /** Has Flink's deserializers read messages. It may be asked while a statement is being planned. */
  readMessages(request: RequestOf<'messages.read'>): Promise<ResultOf<'messages.read'>> {
    return this.#budgeted('messages.read', request);
  }

  writeMessages(request: RequestOf<'messages.write'>): Promise<ResultOf<'messages.write'>> {
    return this.#budgeted('messages.write', request);
  }

  /** Resolves once none of the session's jobs runs. Never rejects. */
  async close(): Promise<void> {
    const cancelled = Promise.allSettled(this.#jobs.map((job) => job.cancel()));
    await this.#within(
      cancelled,
      this.#deadlines.stopSeconds,
      'The job did not stop when asked to.',
    );
    this.#closed.resolve(undefined);
    // A statement may still be planning, which the caller need not wait for.
    void this.#engine
      .request('session.close', { session: this.#session })
      .catch(() => undefined)
      .finally(() => {
        this.#forgetHeldJobs();
        this.#engine.binders.delete(this.#session);
        this.#engine.lost.removeEventListener('abort', this.#onLoss);
      });
  }

  /** The engine holds the request to its budget. The later deadline is for when it cannot. */
  async #budgeted<Name extends Method>(
    method: Name,
    body: RequestOf<Name>,
  ): Promise<ResultOf<Name>> {
    this.lost.throwIfAborted();
    const { planningSeconds: seconds, stopSeconds } = this.#deadlines;
    const work = method.startsWith('messages') ? 'with these messages' : 'planning this statement';
    const budget = { session: this.#session, work, seconds, ...this.#standing };
    const problem = `Flink did not finish ${work} within ${seconds} s.`;
    return this.#within(this.#engine.request(method, body, budget), seconds + stopSeconds, problem);
  }

  async #within<Result>(work: Promise<Result>, seconds: number, problem: string): Promise<Result> {
    const deadline = setTimeout(() => {
      this.#life.abort(new EngineLostError('runaway', problem));
      if (this.#standing.checkSeconds !== null) this.#engine.isSpoilt = true;
      else this.#engine.condemn(new EngineLostError('bystander', STUCK_ON_ANOTHER));
    }, seconds * 1000);
    try {
      return await work;
    } catch (error) {
      throw this.lost.aborted ? this.lost.reason : error;
    } finally {
      clearTimeout(deadline);
    }
  }

  #partIn(loss: EngineLostError): EngineLostError {
    if (loss.loss !== 'failed') return loss;
    const jobs = this.#jobs.map(({ description }) => description);
    const ends = jobs.flatMap(({ feeds, lookups }) => [...feeds, ...lookups]);
    const own = new Set([this.#session, ...[...jobs, ...ends].map(({ id }) => id)]);
    const isOwn = (subject: string): boolean => own.has(subject);
    const { suspects } = this.#engine;
    if (!suspects.some(isOwn)) return loss;
    return new EngineLostError(suspects.every(isOwn) ? 'only-suspect' : 'suspect', loss.message);
  }
}
