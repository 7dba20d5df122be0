import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { runEventSchema, runRequestSchema, type RunEvent } from '@streamfiddle/core/runs';
import { runInputSchema } from '@streamfiddle/core/trace';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { App } from '../http/app';
import { bearerToken, ownerOf, whileConnected } from '../http/caller';
import { answerWithRows } from '../http/json-pieces';
import type { Once } from '../http/once';
import { NEEDS_TOKEN } from '../http/openapi';
import { notAllowed, refusalSchema } from '../http/refusal';
import { matchesHash } from '../http/tokens';
import { findPublicRun } from './public-run';
import { runViewSchema, stepViewSchema, viewOfRun } from './run-view';
import type { Runs } from './runs';

const LONGEST_WAIT_SECONDS = 300;

const submittedRunSchema = z.object({ id: z.string(), token: z.string() });
const params = z.object({ id: z.string() });
const tags = ['runs'];

export interface RunRouteOptions {
  runs: Runs;
  once: Once;
  /** Throws a Refusal unless the token may edit the room. */
  authorizeRoomEditor: (roomId: string, token: string | undefined) => Promise<unknown>;
}

const ACCEPTS_GZIP = /\bgzip\b(?!\s*;\s*q=0(?![\d.]*[1-9]))/i;

async function* asNdjson(pages: AsyncIterable<RunEvent[]>): AsyncGenerator<string> {
  for await (const events of pages)
    yield events.map((event) => `${JSON.stringify(event)}\n`).join('');
}

export function addRunRoutes(app: App, { runs, once, authorizeRoomEditor }: RunRouteOptions): void {
  async function authorize(request: FastifyRequest, id: string): Promise<void> {
    const { tokenHash, roomId } = await findPublicRun(runs, id);
    const token = bearerToken(request);
    if (matchesHash(token, tokenHash)) return;
    if (roomId === null) throw notAllowed(token, "This needs the run's token.");
    await authorizeRoomEditor(roomId, token);
  }

  app.post(
    '/api/runs',
    {
      schema: {
        summary: 'Run a fiddle',
        tags,
        body: runRequestSchema,
        response: { 202: submittedRunSchema, '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      const run = await once(request, () => runs.submit(request.body, { owner: ownerOf(request) }));
      return reply.code(202).send(run);
    },
  );

  app.get(
    '/api/runs/:id',
    {
      schema: {
        summary: 'Read a run, once it has ended or the wait is over',
        tags,
        params,
        querystring: z.object({
          wait: z.coerce.number().nonnegative().default(0).describe('Seconds.'),
        }),
        response: { 200: runViewSchema, '4xx': refusalSchema },
      },
      // The schema only describes it: validating 100,000 rows would hold the server up.
      serializerCompiler: () => JSON.stringify,
    },
    async ({ params: { id }, query }, reply) => {
      await findPublicRun(runs, id);
      const waitMs = Math.min(query.wait, LONGEST_WAIT_SECONDS) * 1000;
      const view = viewOfRun(id, await runs.wait(id, whileConnected(reply, waitMs)));
      return answerWithRows(reply, view, view.results);
    },
  );

  app.get(
    '/api/runs/:id/events',
    {
      exposeHeadRoute: false,
      schema: {
        summary: "Follow a run's log, one event to a line",
        tags,
        params,
        querystring: z.object({
          after: z.coerce.number().int().nonnegative().default(0),
        }),
        response: {
          200: { content: { 'application/x-ndjson': { schema: runEventSchema } } },
          '4xx': refusalSchema,
        },
      },
    },
    async ({ params: { id }, query, headers }, reply) => {
      const { ended } = await findPublicRun(runs, id);
      // A recording shrinks to a tenth. A live log's lines must not wait for company.
      const isPacked = ended && ACCEPTS_GZIP.test(headers['accept-encoding'] ?? '');
      const lines = asNdjson(runs.read(id, query.after, whileConnected(reply)));
      reply.hijack();
      reply.raw.writeHead(200, {
        'content-type': 'application/x-ndjson; charset=utf-8',
        'cache-control': 'no-store',
        // Asks nginx not to hold lines back.
        'x-accel-buffering': 'no',
        ...(isPacked && { 'content-encoding': 'gzip' }),
      });
      reply.raw.flushHeaders();
      const sent = isPacked ? pipeline(lines, createGzip(), reply.raw) : pipeline(lines, reply.raw);
      // A failure cuts the connection, so that the client can tell it from the log's end.
      await sent.catch(() => undefined);
    },
  );

  app.post(
    '/api/runs/:id/stop',
    {
      schema: {
        summary: 'Stop a run',
        tags,
        security: NEEDS_TOKEN,
        params,
        response: { 202: z.object({}), '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      await authorize(request, request.params.id);
      await runs.stop(request.params.id);
      return reply.code(202).send({});
    },
  );

  app.post(
    '/api/runs/:id/input',
    {
      // Before validation, so that a caller who may not send learns nothing else.
      preValidation: (request) => authorize(request, request.params.id),
      schema: {
        summary: 'Send a row, a watermark or the end of input into a run that is kept open',
        tags,
        security: NEEDS_TOKEN,
        params,
        body: runInputSchema,
        response: { 200: stepViewSchema, '4xx': refusalSchema },
      },
    },
    (request) => once(request, () => runs.send(request.params.id, request.body)),
  );
}
