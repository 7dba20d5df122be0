import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { deferred, unlessAborted } from '@streamfiddle/core/async';
import { Engine } from './engine';
import { launchEngine, type LaunchOptions } from './engine-process';
import { EngineLostError } from './errors';
import { GatewaySession, type Deadlines } from './gateway-session';
import { SessionPool } from './session-pool';
import { WARM_UP_ROUNDS, warmUp } from './warm-up';

const HEALTH_INTERVAL_MS = 1000;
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

/** Keeps one warm engine alive, replacing it when it dies or hangs, and lends out its sessions. */
export class FlinkPool {
  readonly #options: PoolOptions;
  readonly #closing = new AbortController();
  readonly #supervision: Promise<void>;
  readonly #warmUpJobs = new Set<string>();
  #serving: Serving | null = null;
  #nextServing = deferred<Serving>();
  #lastLeaseAt = -Infinity;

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
        return await sessions.lease();
      } catch (error) {
        if (!(error instanceof EngineLostError)) throw error;
      }
    }
  }

  /** Null while no engine is ready. */
  async status(): Promise<PoolStatus | null> {
    const engine = this.#serving?.engine;
    if (!engine) return null;
    const status = await engine.request('status', {}).catch(() => null);
    const jobs = status?.jobs.filter((job) => !this.#warmUpJobs.has(job));
    return jobs ? { runningJobs: jobs.length, pid: engine.pid } : null;
  }

  async close(): Promise<void> {
    this.#closing.abort(new EngineLostError('killed', 'The worker is shutting down.'));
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
  }

  /** One engine's whole life. Tells whether it got as far as serving, and why it ended. */
  async #runEngine(): Promise<{ served: boolean; cause: string }> {
    const { logger } = this.#options;
    const launchedAt = performance.now();
    let engine: Engine | undefined;
    let served = false;
    let cause = '';
    try {
      engine = new Engine(launchEngine(this.#options));
      const sessions = await this.#orReplace(engine, this.#prepare(engine), START_DEADLINE_MS);
      this.#serve({ engine, sessions });
      served = true;
      const startMs = Math.round(performance.now() - launchedAt);
      logger.info({ enginePid: engine.pid, startMs }, 'The engine is ready');
      await Promise.all([this.#keepWarming(engine, sessions), this.#watchHealth(engine)]);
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

  async #prepare(engine: Engine): Promise<SessionPool> {
    const closing = this.#closing.signal;
    once(closing, 'abort', { signal: engine.lost }).then(
      () => {
        engine.end(closing.reason as EngineLostError);
      },
      () => undefined,
    );
    await engine.ready;
    this.#warmUpJobs.clear();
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
    serving.engine.lost.addEventListener('abort', () => {
      this.#serving = null;
      this.#nextServing = deferred();
    });
  }

  async #keepWarming(engine: Engine, sessions: SessionPool): Promise<void> {
    for (let round = 1; round < WARM_UP_ROUNDS; round++) {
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
  async #watchHealth(engine: Engine): Promise<never> {
    for (;;) {
      await sleep(HEALTH_INTERVAL_MS, undefined, { signal: engine.lost });
      const hangMs = this.#options.hangSeconds * 1000;
      const status = await this.#orReplace(engine, engine.request('status', {}), hangMs);
      if (status.taskManagers === 0) {
        engine.end(new EngineLostError('failed', "Flink's TaskManager died."));
      }
    }
  }

  async #orReplace<Result>(
    engine: Engine,
    work: Promise<Result>,
    limitMs: number,
  ): Promise<Result> {
    const deadline = setTimeout(() => {
      engine.end(new EngineLostError('failed', 'The engine stopped answering.'));
    }, limitMs);
    try {
      return await work;
    } finally {
      clearTimeout(deadline);
    }
  }
}
