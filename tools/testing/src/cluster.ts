import { freePort, type StoreUrls } from '@streamfiddle/cli';
import { apiClient, type Health } from './api-client';
import type { CommandOptions, CommandProcess } from './command';
import { spawnServer, spawnStores, spawnWorker } from './services';
import { until } from './until';

/** Servers, workers and stores of their own, each a process. */
export interface Cluster {
  readonly stores: CommandProcess & StoreUrls;
  /** Each keeps its address when it is started again. */
  readonly urls: string[];
  readonly servers: CommandProcess[];
  readonly workers: CommandProcess[];
  /** Starts again whichever have ended, as an orchestrator would. */
  revive(): Promise<void>;
  /** Waits until every server counts every worker. */
  whole(): Promise<void>;
  close(): Promise<void>;
}

const RECOVERY_MS = 180_000;

export async function spawnCluster(size: number, options: CommandOptions = {}): Promise<Cluster> {
  const stores = await spawnStores(options);
  const ports = await Promise.all(Array.from({ length: size }, freePort));
  const urls = ports.map((port) => `http://127.0.0.1:${port}`);
  const servers: CommandProcess[] = [];
  const workers: CommandProcess[] = [];

  const cluster: Cluster = {
    stores,
    urls,
    servers,
    workers,
    async revive() {
      await Promise.all(
        ports.map(async (port, i) => {
          if (!workers[i]?.running) workers[i] = await spawnWorker({ ...options, stores });
          if (!servers[i]?.running) servers[i] = await spawnServer({ ...options, stores, port });
        }),
      );
    },
    async whole() {
      for (const url of urls) {
        await until(
          async () => (await apiClient(url).get<Health>('/api/health')).body.workers === size,
          { timeoutMs: RECOVERY_MS, what: `${url} to count ${size} workers` },
        );
      }
    },
    async close() {
      for (const parts of [workers, servers, [stores]]) {
        await Promise.all(parts.map((part) => part.close()));
      }
    },
  };
  try {
    await cluster.revive();
    await cluster.whole();
    return cluster;
  } catch (error) {
    await cluster.close();
    throw error;
  }
}
