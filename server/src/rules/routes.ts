import {
  newRuleSchema,
  ruleChangeSchema,
  ruleSchema,
  sentEventSchema,
  streamChangeSchema,
  streamEventSchema,
  streamSchema,
} from '@streamfiddle/core/rules';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { App } from '../http/app';
import { bearerToken } from '../http/caller';
import { NEEDS_TOKEN } from '../http/openapi';
import { refusalSchema } from '../http/refusal';
import type { Rooms } from '../rooms';
import type { Rules } from './rules';

const roomParams = z.object({ id: z.string() });
const ruleParams = roomParams.extend({ ruleId: z.string() });
const inRoom = { tags: ['rules'], security: NEEDS_TOKEN, params: roomParams };
const refused = { '4xx': refusalSchema };

export function addRuleRoutes(app: App, { rules, rooms }: { rules: Rules; rooms: Rooms }): void {
  const needs = (role: 'view' | 'edit') => async (request: FastifyRequest) => {
    await rooms.authorize(roomParams.parse(request.params).id, bearerToken(request), role);
  };

  app.get(
    '/api/rooms/:id/stream',
    {
      onRequest: needs('view'),
      schema: {
        ...inRoom,
        summary: "Read a room's live stream",
        response: { 200: streamSchema, ...refused },
      },
    },
    ({ params }) => rules.stream(params.id),
  );

  app.put(
    '/api/rooms/:id/stream',
    {
      onRequest: needs('edit'),
      schema: {
        ...inRoom,
        summary: 'Start or pause the stream, or set its speed or table',
        body: streamChangeSchema,
        response: { 200: streamSchema, ...refused },
      },
    },
    ({ params, body }) => rules.changeStream(params.id, body),
  );

  app.post(
    '/api/rooms/:id/stream/events',
    {
      onRequest: needs('edit'),
      schema: {
        ...inRoom,
        summary: 'Send an event into the stream',
        body: sentEventSchema,
        response: { 201: streamEventSchema, ...refused },
      },
    },
    async ({ params, body }, reply) => reply.code(201).send(await rules.send(params.id, body)),
  );

  app.get(
    '/api/rooms/:id/rules',
    {
      onRequest: needs('view'),
      schema: {
        ...inRoom,
        summary: "List a room's rules",
        response: { 200: z.array(ruleSchema), ...refused },
      },
    },
    ({ params }) => rules.list(params.id),
  );

  app.post(
    '/api/rooms/:id/rules',
    {
      onRequest: needs('edit'),
      schema: {
        ...inRoom,
        summary: 'Add a rule',
        body: newRuleSchema,
        response: { 201: ruleSchema, ...refused },
      },
    },
    async ({ params, body }, reply) => reply.code(201).send(await rules.add(params.id, body)),
  );

  app.put(
    '/api/rooms/:id/rules/:ruleId',
    {
      onRequest: needs('edit'),
      schema: {
        ...inRoom,
        summary: 'Rename a rule, or start it over with other SQL',
        params: ruleParams,
        body: ruleChangeSchema,
        response: { 200: ruleSchema, ...refused },
      },
    },
    ({ params, body }) => rules.change(params.id, params.ruleId, body),
  );

  app.delete(
    '/api/rooms/:id/rules/:ruleId',
    {
      onRequest: needs('edit'),
      schema: {
        ...inRoom,
        summary: 'Delete a rule',
        params: ruleParams,
        response: { 204: z.undefined(), ...refused },
      },
    },
    async ({ params }, reply) => {
      await rules.delete(params.id, params.ruleId);
      return reply.code(204).send(undefined);
    },
  );

  app.post(
    '/api/rooms/:id/alerts/clear',
    {
      onRequest: needs('edit'),
      schema: {
        ...inRoom,
        summary: "Clear the room's feed of alerts",
        response: { 204: z.undefined(), ...refused },
      },
    },
    async ({ params }, reply) => {
      await rules.clearAlerts(params.id);
      return reply.code(204).send(undefined);
    },
  );
}
