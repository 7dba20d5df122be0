import { setTimeout as sleep } from 'node:timers/promises';
import { deferred, unlessAborted } from '@streamfiddle/core/async';
import type { RunOutcome, StopReason } from '@streamfiddle/core/runs';
import { describeWait, type EngineState, type VersionStanding } from '@streamfiddle/core/versions';
import type { EngineSupply } from '@streamfiddle/flink-pool';
import { createExecutor, type ExecutorOptions } from './create-executor';
import { RunStop } from './endings';
import { InputRefusal, type Execution, type Executor } from './executor';

const READY_POLL_MS = 50;
/** A call gives up before its caller does, so as to say why. */
const CALL_WAIT_MS = 15_000;
/** Each keystroke asks for a validation, and each would otherwise try the network again. */
const RETRY_AFTER_MS = 30_000;

/** Its message is for the user. */
export class VersionNotReady extends Error {}

/** An executor, and how its version of Flink stands. */
export interface ServedVersion {
  executor: Executor;
  /** `ready` is what the executor's status says. */
  standing(ready: boolean): VersionStanding;
  /** Starts the engine if it is not up, fetching its jars if that is allowed. */
  wake(): void;
  /** Whether to take runs though no engine is up, since the first will start one. */
  readonly wakesForRuns: boolean;
}

/** An engine that starts now and stays up. */
export function keepWarm(supply: EngineSupply, options: ExecutorOptions): ServedVersion {
  const { flink, release, parts } = supply;
  return {
    executor: createExecutor(options),
    standing: (ready) => ({ flink, release, parts, state: ready ? 'ready' : 'starting' }),
    wake: () => undefined,
    wakesForRuns: false,
  };
}

/** One engine, from the wish for it to its stop. */
interface Life {
  ready: Promise<Executor>;
  executor?: Executor;
  ending: AbortController;
}

/** An engine that starts at its first use, and stops when it has been idle for a while. */
export class OnDemand implements ServedVersion {
  readonly executor: Executor;

  readonly #supply: EngineSupply;
  readonly #options: ExecutorOptions;
  readonly #mayFetch: () => boolean;
  #life: Life | null = null;
  #stopped: Promise<unknown> = Promise.resolve();
  #failure: { message: string; at: number } | null = null;
  #arrivedBytes = 0;
  #users = 0;
  #idleTimer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(supply: EngineSupply, options: ExecutorOptions, mayFetch: () => boolean) {
    this.#supply = supply;
    this.#options = options;
    this.#mayFetch = mayFetch;
    const flinkVersion = supply.release;
    const asleep = { ready: false, flinkVersion, runningJobs: 0, enginePid: null };
    this.executor = {
      flinkVersion,
      execute: (...run) => this.#execute((executor) => executor.execute(...run)),
      prepare: async (...call) => (await this.#life?.executor?.prepare(...call)) ?? false,
      validate: (...call) => this.#call((executor) => executor.validate(...call)),
      explain: (...call) => this.#call((executor) => executor.explain(...call)),
      previewMessages: (...call) => this.#call((executor) => executor.previewMessages(...call)),
      writeMessages: (...call) => this.#call((executor) => executor.writeMessages(...call)),
      parse: (...call) => this.#call((executor) => executor.parse(...call)),
      status: async () => (await this.#life?.executor?.status()) ?? asleep,
      close: async () => {
        this.#closed = true;
        this.#stop();
        await this.#stopped;
      },
    };
  }

  get wakesForRuns(): boolean {
    return this.#life === null && this.#state(false) !== 'unavailable';
  }

  standing(ready: boolean): VersionStanding {
    const { flink, release, parts, bytes } = this.#supply;
    const state = this.#state(ready);
    const arrived = state === 'fetching' ? this.#arrivedBytes : 0;
    return {
      flink,
      release,
      parts,
      state,
      download: state === 'fetching' || state === 'fetchable' ? { bytes, arrived } : undefined,
      problem:
        state === 'unavailable'
          ? `This server does not have Flink ${flink} yet. Its operator can add it with "streamfiddle fetch ${flink}".`
          : this.#failure?.message,
    };
  }

  wake(): void {
    this.#use(() => this.#woken().ready).catch(() => undefined);
  }

  #state(ready: boolean): EngineState {
    const fetched = this.#supply.isFetched();
    if (this.#life) return !fetched ? 'fetching' : ready ? 'ready' : 'starting';
    return fetched ? 'asleep' : this.#mayFetch() ? 'fetchable' : 'unavailable';
  }

  #woken(): Life {
    if (this.#life) return this.#life;
    const { state, problem } = this.standing(false);
    if (this.#closed) throw new VersionNotReady('The worker is shutting down.');
    if (state === 'unavailable') throw new VersionNotReady(problem);
    const ready = deferred<Executor>();
    const life: Life = { ready: ready.promise, ending: new AbortController() };
    this.#life = life;
    this.#failure = null;
    this.#arrivedBytes = 0;
    this.#start(life).then(ready.resolve, (error: unknown) => {
      const message = error instanceof Error ? error.message : String(error);
      this.#fail(life, message);
      ready.reject(new VersionNotReady(this.#failure?.message ?? message));
    });
    return life;
  }

  async #start(life: Life): Promise<Executor> {
    const { signal } = life.ending;
    const onBytes = (bytes: number): number => (this.#arrivedBytes = bytes);
    const engine = await this.#supply.provide({ signal, onBytes });
    signal.throwIfAborted();
    const executor = (life.executor = createExecutor({
      ...this.#options,
      engine,
      onCannotLaunch: () =>
        this.#fail(life, `Flink ${engine.flink} cannot start. The worker's log says why.`),
    }));
    while (!(await executor.status()).ready) await sleep(READY_POLL_MS, undefined, { signal });
    return executor;
  }

  #fail(life: Life, message: string): void {
    if (life !== this.#life) return;
    this.#options.logger.error({ flink: this.#supply.flink }, message);
    this.#failure = { message, at: performance.now() };
    this.#stop();
  }

  #stop(): void {
    const life = this.#life;
    clearTimeout(this.#idleTimer);
    this.#life = null;
    life?.ending.abort();
    this.#stopped = Promise.allSettled([this.#stopped, life?.ready, life?.executor?.close()]);
  }

  async #use<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#users++;
    clearTimeout(this.#idleTimer);
    try {
      return await work();
    } finally {
      if (--this.#users === 0 && this.#life) {
        const idleMs = this.#options.limits.idleEngineSeconds * 1000;
        this.#idleTimer = setTimeout(() => this.#stop(), idleMs);
      }
    }
  }

  #call<Result>(work: (executor: Executor) => Promise<Result>): Promise<Result> {
    return this.#use(async () => {
      const failure = this.#failure;
      if (failure && performance.now() - failure.at < RETRY_AFTER_MS) {
        throw new VersionNotReady(failure.message);
      }
      const { ready } = this.#woken();
      // It stays in use until it is up, though this caller may give up sooner.
      this.wake();
      const patience = AbortSignal.timeout(this.#supply.isFetched() ? CALL_WAIT_MS : 0);
      const executor = await unlessAborted(ready, patience).catch((error: unknown) => {
        if (error instanceof VersionNotReady) throw error;
        const wait = describeWait(this.standing(false)) ?? '';
        throw new VersionNotReady(`${wait} Try again in a moment.`);
      });
      return work(executor);
    });
  }

  #execute(start: (executor: Executor) => Execution): Execution {
    const startedAt = performance.now();
    const stopping = new AbortController();
    const started = deferred<Execution>();
    let execution: Execution | undefined;
    const outcome = this.#use(async () => {
      const { ready } = this.#woken();
      this.wake();
      execution = start(await unlessAborted(ready, stopping.signal));
      started.resolve(execution);
      return execution.outcome;
    }).catch((thrown: unknown) => {
      started.reject(new InputRefusal('INPUT_CLOSED', 'The run has ended.'));
      return unstarted(thrown, Math.round(performance.now() - startedAt));
    });
    return {
      outcome,
      get wasBystander() {
        return execution?.wasBystander;
      },
      send: async (input) => (await started.promise).send(input),
      rest: async () => (await started.promise).rest(),
      stop(reason: StopReason) {
        stopping.abort(new RunStop(reason));
        started.promise.then(
          (execution) => execution.stop(reason),
          () => undefined,
        );
      },
    };
  }
}

function unstarted(thrown: unknown, elapsedMs: number): RunOutcome {
  const plain = { stopReason: null, error: null, elapsedMs, repeatable: false };
  if (thrown instanceof RunStop) return { ...plain, status: 'stopped', stopReason: thrown.reason };
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  return { ...plain, status: 'failed', error: { code: 'ENGINE_LOST', message } };
}
