import {
  fiddleSchema,
  linkRequestSchema,
  linkSchema,
  withdrawalSchema,
} from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import { z } from 'zod';
import { LASTING_WRITE, type App } from '../http/app';
import { bearerToken } from '../http/caller';
import { NEEDS_TOKEN } from '../http/openapi';
import { Refusal, refusalSchema } from '../http/refusal';
import { newToken } from '../http/tokens';
import { fiddleAnswerSchema } from './fiddle-answer';
import { assertFiddleFits } from './fiddle-size';
import type { Fiddles } from './fiddles';

const savedFiddleSchema = z.object({
  shortCode: z.string(),
  ...fiddleAnswerSchema.shape,
  runId: z.string().optional().describe('A recording, to read like any run.'),
});
const tags = ['fiddles'];
const params = z.object({ shortCode: z.string() });
/** A shorter one could be guessed. */
const SHORTEST_TOKEN = 20;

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
        params,
        querystring: z.object({
          run: z.string().optional().describe('One of its recordings, or `none`.'),
        }),
        response: { 200: savedFiddleSchema, '4xx': refusalSchema },
      },
    },
    ({ params, query }) => fiddles.read(params.shortCode, query.run),
  );

  app.post(
    '/api/links',
    {
      config: LASTING_WRITE,
      schema: {
        summary: 'Share a fiddle and its run, masked, by a link that can be taken down',
        description: 'With a bearer token of your own making, the request is safe to repeat.',
        tags,
        body: linkRequestSchema,
        response: { 201: linkSchema, '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      assertFiddleFits(request.body, limits);
      const token = bearerToken(request) ?? newToken();
      if (token.length < SHORTEST_TOKEN) {
        const message = `A link's token needs at least ${SHORTEST_TOKEN} characters.`;
        throw new Refusal(400, 'BAD_REQUEST', message);
      }
      return reply.code(201).send(await fiddles.share(request.body, token));
    },
  );

  app.delete(
    '/api/links/:shortCode',
    {
      schema: {
        summary: 'Take down your own links to a fiddle',
        tags,
        security: NEEDS_TOKEN,
        params,
        response: { 200: withdrawalSchema, '4xx': refusalSchema },
      },
    },
    (request) => fiddles.withdraw(request.params.shortCode, bearerToken(request)),
  );
}
