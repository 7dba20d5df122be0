import { flinkSchema } from '@streamfiddle/core/fiddles';
import { FLINKS, versionStandingSchema } from '@streamfiddle/core/versions';
import { z } from 'zod';
import { COSTLY, type App } from '../http/app';
import { refusalSchema } from '../http/refusal';
import type { Workers } from '../workers/workers';

export function addVersionRoutes(app: App, { workers }: { workers: Workers }): void {
  app.get(
    '/api/versions',
    {
      schema: {
        summary: 'List the versions of Flink, and how near each is to serving a run',
        tags: ['service'],
        response: { 200: z.object({ versions: z.array(versionStandingSchema) }) },
      },
    },
    () => ({ versions: FLINKS.map((flink) => workers.standing(flink)) }),
  );

  app.post(
    '/api/versions/:flink/start',
    {
      config: COSTLY,
      schema: {
        summary: "Start a version's engine ahead of its first run",
        tags: ['service'],
        params: z.object({ flink: flinkSchema }),
        response: { 200: versionStandingSchema, '4xx': refusalSchema, 503: refusalSchema },
      },
    },
    ({ params }) => workers.wake(params.flink),
  );
}
