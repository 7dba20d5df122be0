import { fiddleSchema } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import { z } from 'zod';
import { LASTING_WRITE, type App } from '../http/app';
import { refusalSchema } from '../http/refusal';
import { fiddleAnswerSchema } from './fiddle-answer';
import { assertFiddleFits } from './fiddle-size';
import type { Fiddles } from './fiddles';

const savedFiddleSchema = z.object({
  shortCode: z.string(),
  ...fiddleAnswerSchema.shape,
  runId: z.string().optional().describe('A recording, to read like any run.'),
});
const tags = ['fiddles'];

export function addFiddleRoutes(
  app: App,
  { fiddles, limits }: { fiddles: Fiddles; limits: Limits },
): void {
  app.post(
    '/api/fiddles',
    {
      config: LASTING_WRITE,
      schema: {
        summary: 'Save a fiddle, and with it one of its runs',
        tags,
        body: fiddleSchema.extend({ runId: z.string().nullish() }),
        response: { 201: savedFiddleSchema, '4xx': refusalSchema },
      },
    },
    async ({ body: { runId, ...fiddle } }, reply) => {
      assertFiddleFits(fiddle, limits);
      return reply.code(201).send(await fiddles.save(fiddle, runId ?? undefined));
    },
  );

  app.get(
    '/api/fiddles/:shortCode',
    {
      schema: {
        summary: 'Read a saved fiddle',
        tags,
        params: z.object({ shortCode: z.string() }),
        querystring: z.object({
          run: z.string().optional().describe('One of its later recordings.'),
        }),
        response: { 200: savedFiddleSchema, '4xx': refusalSchema },
      },
    },
    ({ params, query }) => fiddles.read(params.shortCode, query.run),
  );
}
