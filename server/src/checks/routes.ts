import { checkSchema } from '@streamfiddle/core/checks';
import { fiddleSchema } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import type { App } from '../http/app';
import { refusalSchema } from '../http/refusal';
import type { Workers } from '../workers/workers';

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
      return workers.check(body);
    },
  );
}
