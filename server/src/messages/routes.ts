import type { Limits } from '@streamfiddle/core/limits';
import {
  messageReadingsSchema,
  MESSAGES_PER_PAGE,
  messagesRequestSchema,
  writtenMessagesSchema,
} from '@streamfiddle/core/messages';
import { z } from 'zod';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import type { App } from '../http/app';
import { Refusal, refusalSchema } from '../http/refusal';
import { findPublicRun } from '../runs/public-run';
import type { Runs } from '../runs/runs';
import type { Workers } from '../workers/workers';
import { readSinkRows } from './sink-rows';

const count = z.coerce.number().int().nonnegative();

export function addMessageRoutes(
  app: App,
  { workers, runs, limits }: { workers: Workers; runs: Runs; limits: Limits },
): void {
  app.post(
    '/api/messages',
    {
      schema: {
        summary: "See what each of a table's messages becomes, without a run",
        tags: ['runs'],
        body: messagesRequestSchema,
        response: { 200: messageReadingsSchema, '4xx': refusalSchema, 503: refusalSchema },
      },
    },
    ({ body }) => {
      assertFiddleFits(body, limits);
      return workers.previewMessages(body);
    },
  );

  app.get(
    '/api/runs/:id/messages',
    {
      schema: {
        summary: 'Get the messages that a sink would write',
        tags: ['runs'],
        params: z.object({ id: z.string() }),
        querystring: z.object({
          result: count.default(0),
          from: count.default(0).describe("An index into the result's changelog."),
          limit: count.min(1).max(MESSAGES_PER_PAGE).default(MESSAGES_PER_PAGE),
        }),
        response: { 200: writtenMessagesSchema, '4xx': refusalSchema, 503: refusalSchema },
      },
    },
    async ({ params: { id }, query }) => {
      await findPublicRun(runs, id);
      const found = await readSinkRows(runs.read(id, 0, AbortSignal.abort()), query);
      if (!found) {
        const message = `The run has no result ${query.result} that an INSERT wrote to a table.`;
        throw new Refusal(404, 'NOT_FOUND', message);
      }
      const { total, ...sinkRows } = found;
      const { messages, ...rest } = await workers.writeMessages(sinkRows);
      const numbered = messages.map((message, at) => ({ ...message, change: query.from + at }));
      return { messages: numbered, total, ...rest };
    },
  );
}
