import { createExecutor } from './execution';
import { serveRuns, type ServingConfig, type Worker } from './serve-runs';

export type { Worker };

export type WorkerConfig = ServingConfig & Parameters<typeof createExecutor>[0];

/** Migrates and starts the engine. It resolves before the engine is warm, and takes runs after. */
export async function startWorker(config: WorkerConfig): Promise<Worker> {
  const executor = createExecutor(config);
  try {
    return await serveRuns(executor, config);
  } catch (error) {
    await executor.close();
    throw error;
  }
}
