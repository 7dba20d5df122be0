import {
  validationSchema,
  explanationRequestSchema,
  explanationSchema,
} from '@streamfiddle/core/validation';
import { fiddleSchema } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import {
  inputCharacters,
  PREPARED_INPUT_CHARACTERS,
  runRequestSchema,
} from '@streamfiddle/core/runs';
import { z } from 'zod';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import type { App } from '../http/app';
import { ownerOf } from '../http/caller';
import { refusalSchema } from '../http/refusal';
import type { Workers } from '../workers/workers';

export function addValidationRoutes(
  app: App,
  { workers, limits }: { workers: Workers; limits: Limits },
): void {
  app.post(
    '/api/checks',
    {
      schema: {
        summary: "Have Flink check a fiddle's SQL without running it",
        tags: ['runs'],
        body: fiddleSchema.extend({
          usage: z.boolean().optional().describe('Adds what the script asks of its tables.'),
        }),
        response: { 200: validationSchema, '4xx': refusalSchema, 503: refusalSchema },
      },
    },
    ({ body: { usage, ...fiddle } }) => {
      assertFiddleFits(fiddle, limits);
      return workers.validate(fiddle, { withUsage: usage });
    },
  );

  app.post(
    '/api/preparations',
    {
      schema: {
        summary: 'Have a run planned ahead of its request, with no other effect',
        tags: ['runs'],
        body: runRequestSchema,
        response: { 200: z.object({ prepared: z.boolean() }), '4xx': refusalSchema },
      },
    },
    async (request) => {
      const { body } = request;
      assertFiddleFits(body, limits);
      const isSmall = inputCharacters(body) <= PREPARED_INPUT_CHARACTERS;
      return { prepared: isSmall && (await workers.prepare(body, ownerOf(request))) };
    },
  );

  app.post(
    '/api/explanations',
    {
      schema: {
        summary: "Get Flink's EXPLAIN and advice for one statement of a fiddle",
        tags: ['runs'],
        body: explanationRequestSchema,
        response: { 200: explanationSchema, '4xx': refusalSchema, 503: refusalSchema },
      },
    },
    ({ body }) => {
      assertFiddleFits(body, limits);
      return workers.explain(body);
    },
  );
}
