import { createExecutor, type ExecutorOptions } from '@streamfiddle/runner';
import { serveRuns, type ServingConfig, type Worker } from './serve-runs';

export type { Worker };

type StoreUrls = Pick<ServingConfig, 'databaseUrl' | 'redisUrl'>;

export interface WorkerConfig extends ExecutorOptions {
  logger: ServingConfig['logger'];
  /** The engine is slowest to start, so it does not wait for stores that are starting too. */
  stores: StoreUrls | Promise<StoreUrls>;
}

/** Migrates and starts the engine. It resolves before the engine is warm, and takes runs after. */
export async function startWorker(config: WorkerConfig): Promise<Worker> {
  const executor = createExecutor(config);
  try {
    const { databaseUrl, redisUrl } = await config.stores;
    return await serveRuns(executor, { ...config, databaseUrl, redisUrl });
  } catch (error) {
    await executor.close();
    throw error;
  }
}
