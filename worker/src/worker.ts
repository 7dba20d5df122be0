import { DEFAULT_CHOICES } from '@streamfiddle/core/fiddles';
import { keepWarm, OnDemand, type EngineSupply, type ExecutorOptions } from '@streamfiddle/runner';
import { serveRuns, type ServingConfig, type Worker } from './serve-runs';

export type { Worker };

type StoreUrls = Pick<ServingConfig, 'databaseUrl' | 'redisUrl'>;

export interface WorkerConfig extends Omit<ExecutorOptions, 'engine'> {
  logger: ServingConfig['logger'];
  /** The engine is slowest to start, so it does not wait for stores that are starting too. */
  stores: StoreUrls | Promise<StoreUrls>;
  /** The versions that it serves. The first is kept warm, and the others start on demand. */
  supplies: [EngineSupply, ...EngineSupply[]];
  /** Whether a run may start a download. */
  mayFetch?: () => boolean;
}

/** Migrates and starts an engine. It resolves before the engine is warm, and takes runs after. */
export async function startWorker(config: WorkerConfig): Promise<Worker> {
  const { supplies, mayFetch = () => false } = config;
  const [first, ...others] = supplies;
  const optionsFor = ({ flink }: EngineSupply): ExecutorOptions =>
    flink === DEFAULT_CHOICES.flink ? config : { ...config, cluster: undefined };
  const warm = keepWarm(first, { ...optionsFor(first), engine: await first.provide() });
  const onDemand = others.map((supply) => new OnDemand(supply, optionsFor(supply), mayFetch));
  try {
    const { databaseUrl, redisUrl } = await config.stores;
    return await serveRuns([warm, ...onDemand], { ...config, databaseUrl, redisUrl });
  } catch (error) {
    await warm.executor.close();
    throw error;
  }
}
