import { FlinkPool, type PoolOptions } from './flink-pool';
import type { GatewaySession } from './gateway-session';

const IDLE_MS = 10_000;

/** A second engine for SQL that may have brought down the first. It runs only while it is used. */
export class ApartPool {
  readonly #options: PoolOptions;
  #pool: FlinkPool | undefined;
  #users = 0;
  #idle: NodeJS.Timeout | undefined;
  #retired: Promise<unknown> = Promise.resolve();

  constructor(options: PoolOptions) {
    this.#options = { ...options, onCannotLaunch: undefined, isBrief: true };
  }

  async lease(signal: AbortSignal): Promise<GatewaySession> {
    signal.throwIfAborted();
    clearTimeout(this.#idle);
    this.#users++;
    const leased = (this.#pool ??= new FlinkPool(this.#options)).lease(signal);
    void leased
      .then(({ closed }) => closed)
      .catch(() => undefined)
      .then(() => {
        if (--this.#users === 0) this.#idle = setTimeout(() => void this.close(), IDLE_MS).unref();
      });
    return leased;
  }

  async runningJobs(): Promise<number> {
    return (await this.#pool?.status())?.runningJobs ?? 0;
  }

  async close(): Promise<void> {
    clearTimeout(this.#idle);
    this.#retired = Promise.all([this.#retired, this.#pool?.close()]);
    this.#pool = undefined;
    await this.#retired;
  }
}
