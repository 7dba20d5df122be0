import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { deferred, unlessAborted } from '@streamfiddle/core/async';
import { Engine } from './engine';
import { launchEngine, type LaunchOptions } from './engine-process';
import { EngineLostError } from './errors';
import { GatewaySession, type Deadlines } from './gateway-session';
import { answers, orEnd, STOPPED_ANSWERING } from './liveness';
import { SessionPool } from './session-pool';
import { WARM_UP_ROUNDS, warmUp } from './warm-up';

const HEALTH_INTERVAL_MS = 1000;
/** Of the time after which a silent engine is given up, the part after which a successor starts. */
const SILENT_SHARE = 0.1;
/** An engine that takes longer, in a full collection or a flood of rows, is told of as it last was. */
const STATUS_PATIENCE_MS = 200;
const START_DEADLINE_MS = 180_000;
/** Warming goes on only after the engine has been left alone for this long. */
const QUIET_MS = 1000;
const MAX_RELAUNCH_DELAY_MS = 30_000;
const HOPELESS_LAUNCHES = 3;
const TOLD_OUTPUT_CHARACTERS = 1000;

export interface PoolLogger {
  info(details: object, message: string): void;
  error(details: object, message: string): void;
}

export interface PoolOptions extends LaunchOptions, Deadlines {
  /** An engine that gives no sign of life for this long is replaced. */
  hangSeconds: number;
  logger: PoolLogger;
  /** Told why, once several launches in a row have failed. The pool goes on trying. */
  onCannotLaunch?: (cause: string) => void;
  /** It is not warmed beyond its first round, so it does no work that a loss could be blamed on. */
  isBrief?: boolean;
}

export interface PoolStatus {
  /** As Flink reports them, less the pool's own warm-up jobs. */
  runningJobs: number;
  pid: number | null;
}

interface Serving {
  engine: Engine;
  sessions: SessionPool;
}

interface Launch {
  engine: Engine;
  /** Rejects if it never gets as far as serving. */
  sessions: Promise<SessionPool>;
  at: number;
}

/** Keeps one warm engine alive, replacing it when it dies or hangs, and lends out its sessions. */
export class FlinkPool {
  readonly #options: PoolOptions;
  readonly #closing = new AbortController();
  readonly #supervision: Promise<void>;
  readonly #warmUpJobs = new Set<string>();
  #serving: Serving | null = null;
  #nextServing = deferred<Serving>();
  /** It is started while the engine is still there, so that runs need not wait for all its start. */
  #successor: Launch | undefined;
  #lastLeaseAt = -Infinity;
  #leases = 0;
  #runningJobs = 0;

  constructor(options: PoolOptions) {
    this.#options = options;
    this.#supervision = this.#supervise();
  }

  /** Waits for an engine if none is ready. The caller closes the session. */
  async lease(signal: AbortSignal): Promise<GatewaySession> {
    for (;;) {
      const { sessions } =
        this.#serving ?? (await unlessAborted(this.#nextServing.promise, signal));
      this.#lastLeaseAt = performance.now();
      try {
        const session = await sessions.lease();
        this.#leases++;
        void session.closed.then(() => this.#leases--);
        return session;
      } catch (error) {
        if (!(error instanceof EngineLostError)) throw error;
      }
    }
  }

  /** Null while no engine is ready. */
  async status(): Promise<PoolStatus | null> {
    const engine = this.#serving?.engine;
    if (!engine) return null;
    const asked = engine.request('status', {}).then(({ jobs }) => {
      this.#runningJobs = jobs.filter(
        (job) => !this.#warmUpJobs.has(job) && !engine.heldJobs.has(job),
      ).length;
    });
    await Promise.race([
      asked.catch(() => undefined),
      sleep(STATUS_PATIENCE_MS, undefined, { ref: false }),
    ]);
    const isServing = this.#serving?.engine === engine;
    return isServing ? { runningJobs: this.#runningJobs, pid: engine.pid } : null;
  }

  async close(): Promise<void> {
    this.#closing.abort(new EngineLostError('closed', 'The worker is shutting down.'));
    await this.#supervision;
  }

  async #supervise(): Promise<void> {
    const { signal } = this.#closing;
    let failedLaunches = 0;
    while (!signal.aborted) {
      const { served, cause } = await this.#runEngine();
      failedLaunches = served ? 0 : failedLaunches + 1;
      if (failedLaunches === HOPELESS_LAUNCHES) this.#options.onCannotLaunch?.(cause);
      const delayMs = Math.min(MAX_RELAUNCH_DELAY_MS, 250 * (2 ** failedLaunches - 1));
      await sleep(delayMs, undefined, { signal }).catch(() => undefined);
    }
    this.#nextServing.reject(signal.reason);
    await this.#successor?.engine.exited;
  }

  /** One engine's whole life. Tells whether it got as far as serving, and why it ended. */
  async #runEngine(): Promise<{ served: boolean; cause: string }> {
    const { logger } = this.#options;
    let engine: Engine | undefined;
    let served = false;
    let cause = '';
    try {
      const launch = this.#successor ?? this.#launch();
      this.#successor = undefined;
      engine = launch.engine;
      const serving = { engine, sessions: await launch.sessions };
      this.#serve(serving);
      engine.lost.addEventListener('abort', () => this.#withdraw());
      served = true;
      const startMs = Math.round(performance.now() - launch.at);
      logger.info({ enginePid: engine.pid, startMs }, 'The engine is ready');
      await Promise.all([
        this.#keepWarming(serving),
        this.#watchHealth(serving),
        this.#replaceIfCondemned(engine),
      ]);
    } catch (error) {
      engine?.end(new EngineLostError('failed', 'The engine failed.'));
      const output = engine?.recentOutput.slice(0, TOLD_OUTPUT_CHARACTERS) ?? '';
      cause = `${error instanceof Error ? error.message : String(error)}\n${output}`.trim();
      if (!this.#closing.signal.aborted) {
        const err: unknown = engine?.lost.reason ?? error;
        logger.error(
          { err, cause: String(error), output: engine?.recentOutput },
          'The engine is lost',
        );
      }
    }
    await engine?.exited;
    return { served, cause };
  }

  #launch(): Launch {
    this.#closing.signal.throwIfAborted();
    const engine = new Engine(launchEngine(this.#options));
    const sessions = orEnd(engine, this.#prepare(engine), START_DEADLINE_MS);
    return { engine, sessions, at: performance.now() };
  }

  async #prepare(engine: Engine): Promise<SessionPool> {
    const closing = this.#closing.signal;
    once(closing, 'abort', { signal: engine.lost }).then(
      () => {
        engine.end(closing.reason as EngineLostError);
      },
      () => undefined,
    );
    await engine.ready;
    // A cold planner is slow through no fault of the statement.
    await warmUp(
      await GatewaySession.open(engine, {
        ...this.#options,
        planningSeconds: START_DEADLINE_MS / 1000,
      }),
      0,
      this.#warmUpJobs,
    );
    return new SessionPool(engine, this.#options);
  }

  #serve(serving: Serving): void {
    serving.engine.lost.throwIfAborted();
    this.#serving = serving;
    this.#nextServing.resolve(serving);
  }

  #withdraw(): void {
    if (this.#serving) this.#nextServing = deferred();
    this.#serving = null;
  }

  async #keepWarming({ engine, sessions }: Serving): Promise<void> {
    const rounds = this.#options.isBrief ? 1 : WARM_UP_ROUNDS;
    for (let round = 1; round < rounds; round++) {
      while (performance.now() - this.#lastLeaseAt < QUIET_MS) {
        await sleep(QUIET_MS, undefined, { signal: engine.lost });
      }
      await warmUp(await sessions.lease(), round, this.#warmUpJobs).catch((error: unknown) => {
        engine.lost.throwIfAborted();
        this.#options.logger.error({ err: error }, 'A warm-up job failed');
      });
    }
  }

  /** The gateway goes on answering after the only TaskManager has died, so that is checked too. */
  async #watchHealth(serving: Serving): Promise<never> {
    const { engine } = serving;
    const hangMs = this.#options.hangSeconds * 1000;
    for (;;) {
      await sleep(HEALTH_INTERVAL_MS, undefined, { signal: engine.lost });
      const asked = orEnd(engine, engine.request('status', {}), hangMs);
      if (!(await answers(engine, asked, hangMs * SILENT_SHARE)))
        await this.#raceSuccessor(serving, asked);
      const { taskManagers, busyJobs } = await asked;
      engine.busyJobs = busyJobs;
      if (taskManagers === 0)
        engine.end(new EngineLostError('failed', "Flink's TaskManager died."));
      if (engine.isSpoilt && this.#leases === 0)
        engine.condemn(new EngineLostError('bystander', 'A check could not be stopped.'));
    }
  }

  /** New runs go to whichever is first: the silent engine's answer, or a successor. */
  async #raceSuccessor(serving: Serving, answer: Promise<unknown>): Promise<void> {
    const { engine } = serving;
    const isOurs = !this.#successor;
    const successor = (this.#successor ??= this.#launch());
    this.#withdraw();
    successor.sessions.then(
      () => engine.end(new EngineLostError('failed', STOPPED_ANSWERING)),
      () => undefined,
    );
    await answer;
    this.#serve(serving);
    if (!isOurs) return;
    this.#successor = undefined;
    successor.engine.end(new EngineLostError('closed', 'It was not needed.'));
  }

  async #replaceIfCondemned(engine: Engine): Promise<void> {
    const reason = await unlessAborted(engine.condemned, engine.lost);
    await (this.#successor ??= this.#launch()).sessions.catch(() => undefined);
    engine.end(reason);
  }
}
