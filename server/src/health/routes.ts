import { z } from 'zod';
import type { App } from '../http/app';
import { Refusal, refusalSchema } from '../http/refusal';
import type { Workers } from '../workers/workers';
import { watchStorage, type Storage } from './storage-faults';

const healthSchema = z.object({
  flinkVersion: z.string(),
  workers: z.int().describe('Workers whose engine is ready.'),
  runningJobs: z.int().describe('As Flink reports them.'),
});

export function addHealthRoutes(
  app: App,
  { workers, ...storage }: Storage & { workers: Workers },
): void {
  const storageFaults = watchStorage(storage);
  app.get(
    '/api/health',
    {
      config: { rateLimit: false },
      schema: {
        summary: 'Whether a run can be served',
        tags: ['service'],
        response: { 200: healthSchema, 503: refusalSchema },
      },
    },
    async () => {
      if (storage.redis.status !== 'ready')
        throw new Refusal(503, 'UNAVAILABLE', 'Redis cannot be reached.');
      // Side by side, since each may take a while to give up.
      const asked = workers.health();
      asked.catch(() => undefined);
      const faults = await storageFaults();
      if (faults.length > 0) throw new Refusal(503, 'UNAVAILABLE', faults.join(' '));
      const health = await asked;
      if (!health) throw new Refusal(503, 'UNAVAILABLE', 'No Flink engine is ready yet.');
      return health;
    },
  );
}
