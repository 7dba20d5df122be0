import { flinkSchema } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import {
  FLINKS,
  trialRequestSchema,
  trialSchema,
  versionStandingSchema,
} from '@streamfiddle/core/versions';
import { z } from 'zod';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import { COSTLY, type App } from '../http/app';
import { ownerOf, whileConnected } from '../http/caller';
import { refusalSchema } from '../http/refusal';
import { tryElsewhere, type TrialParts } from './trial';

/** Time for an engine to start, and for a turn in its queue. */
const TRIAL_MS = 60_000;

export function addVersionRoutes(
  app: App,
  { workers, runs, limits }: Pick<TrialParts, 'workers' | 'runs'> & { limits: Limits },
): void {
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

  app.post(
    '/api/versions/trials',
    {
      config: COSTLY,
      schema: {
        summary: 'See whether a statement that has failed runs on another version',
        tags: ['runs'],
        body: trialRequestSchema,
        response: { 200: trialSchema, '4xx': refusalSchema },
      },
    },
    (request, reply) => {
      assertFiddleFits(request.body, limits);
      const caller = { owner: ownerOf(request), signal: whileConnected(reply, TRIAL_MS) };
      return tryElsewhere(request.body, { runs, workers, ...caller });
    },
  );
}
