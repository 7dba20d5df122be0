import { randomInt } from 'node:crypto';
import { checkSchema } from '@streamfiddle/core/checks';
import { fiddleSchema } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import type { App } from '../http/app';
import { Refusal, refusalSchema } from '../http/refusal';
import type { Workers } from '../workers/workers';

const CHECK_TIMEOUT_MS = 20_000;

export function addCheckRoutes(
  app: App,
  { workers, limits }: { workers: Workers; limits: Limits },
): void {
  app.post(
    '/api/checks',
    {
      schema: {
        summary: "Have Flink check a fiddle's SQL without running it",
        tags: ['runs'],
        body: fiddleSchema,
        response: { 200: checkSchema, '4xx': refusalSchema, 503: refusalSchema },
      },
    },
    ({ body }) => {
      assertFiddleFits(body, limits);
      const ready = workers.known().filter((worker) => worker.ready);
      const worker = ready[randomInt(ready.length || 1)];
      if (!worker) throw new Refusal(503, 'UNAVAILABLE', 'No Flink engine is ready yet.');
      return workers.call(worker.id, 'check', body, CHECK_TIMEOUT_MS);
    },
  );
}
