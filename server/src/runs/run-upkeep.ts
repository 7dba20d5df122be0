import type { Redis } from '@streamfiddle/db/redis';
import { SWEEP_MS, sweepRuns, type RunArchive, type RunQueue } from '@streamfiddle/db/runs';
import { repeat } from '@streamfiddle/db/timers';
import type { ServerConfig } from '../config';

const RETENTION_DAYS = 7;
const HOUR_MS = 60 * 60 * 1000;

export interface Upkeep {
  /** Moves an ended run to Postgres in the background. If that fails, a later sweep tries again. */
  store: (id: string) => void;
  close(): Promise<void>;
}

export interface UpkeepOptions {
  config: ServerConfig;
  redis: Redis;
  queue: RunQueue;
  archive: RunArchive;
}

/** What every server does for all runs, whoever submitted them. */
export function startUpkeep({ config, redis, queue, archive }: UpkeepOptions): Upkeep {
  const { limits, logger, runRetentionDays = RETENTION_DAYS } = config;
  const storing = new Map<string, Promise<void>>();

  function store(id: string): void {
    if (storing.has(id)) return;
    const stored = archive
      .store(id)
      .catch((err: unknown) => logger.warn({ err, runId: id }, 'run not stored yet'))
      .finally(() => storing.delete(id));
    storing.set(id, stored);
  }

  async function sweep(): Promise<void> {
    const { waiting, unstored } = await sweepRuns(redis, limits.unwatchedSeconds);
    unstored.forEach(store);
    await Promise.all(waiting.map(({ id, priority }) => queue.add(id, { priority })));
  }

  const expire = (): Promise<void> =>
    archive.expire(new Date(Date.now() - runRetentionDays * 24 * HOUR_MS));

  const timers = [
    repeat(SWEEP_MS, sweep, (err) => logger.warn({ err }, 'runs not swept')),
    repeat(HOUR_MS, expire, (err) => logger.warn({ err }, 'old runs not deleted')),
  ];

  return {
    store,
    async close() {
      for (const timer of timers) timer.stop();
      await Promise.all(storing.values());
    },
  };
}
