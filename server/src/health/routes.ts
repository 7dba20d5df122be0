import type { Redis } from '@streamfiddle/db/redis';
import { z } from 'zod';
import type { App } from '../http/app';
import { Refusal, refusalSchema } from '../http/refusal';
import type { Workers } from '../workers/workers';

const healthSchema = z.object({
  flinkVersion: z.string(),
  workers: z.int().describe('Workers whose engine is ready.'),
  runningJobs: z.int().describe('As Flink reports them.'),
});

export function addHealthRoutes(
  app: App,
  { redis, workers }: { redis: Redis; workers: Workers },
): void {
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
      if (redis.status !== 'ready')
        throw new Refusal(503, 'UNAVAILABLE', 'Redis cannot be reached.');
      const health = await workers.health();
      if (!health) throw new Refusal(503, 'UNAVAILABLE', 'No Flink engine is ready yet.');
      return health;
    },
  );
}
