import {
  deletedRuleSchema,
  newRuleSchema,
  ruleChangeSchema,
  ruleSchema,
} from '@streamfiddle/core/rules';
import { z } from 'zod';
import type { App } from '../http/app';
import { inRoom, needs, refused, roomParams, type RouteParts } from './route-parts';

const ruleParams = roomParams.extend({ ruleId: z.string() });

export function addRuleRoutes(app: App, { rules, rooms, once }: RouteParts): void {
  app.get(
    '/api/rooms/:id/rules',
    {
      onRequest: needs(rooms, 'view'),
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
      onRequest: needs(rooms, 'edit'),
      schema: {
        ...inRoom,
        summary: 'Add a rule',
        body: newRuleSchema,
        response: { 201: ruleSchema, ...refused },
      },
    },
    async (request, reply) =>
      reply.code(201).send(await once(request, () => rules.add(request.params.id, request.body))),
  );

  app.put(
    '/api/rooms/:id/rules/:ruleId',
    {
      onRequest: needs(rooms, 'edit'),
      schema: {
        ...inRoom,
        summary: 'Rename a rule, or start it over with other SQL',
        params: ruleParams,
        body: ruleChangeSchema,
        response: { 200: ruleSchema, ...refused },
      },
    },
    (request) => {
      const { params, body } = request;
      return once(request, () => rules.change(params.id, params.ruleId, body));
    },
  );

  app.post(
    '/api/rooms/:id/rules/:ruleId/draft',
    {
      onRequest: needs(rooms, 'edit'),
      schema: {
        ...inRoom,
        summary: "Give a rule a draft in the room's document, unless it has one",
        params: ruleParams,
        response: { 204: z.undefined(), ...refused },
      },
    },
    async ({ params }, reply) => {
      await rules.beginDraft(params.id, params.ruleId);
      return reply.code(204).send(undefined);
    },
  );

  app.delete(
    '/api/rooms/:id/rules/:ruleId',
    {
      onRequest: needs(rooms, 'edit'),
      schema: {
        ...inRoom,
        summary: 'Delete a rule',
        params: ruleParams,
        response: { 204: z.undefined(), ...refused },
      },
    },
    async (request, reply) => {
      await once(request, () => rules.delete(request.params.id, request.params.ruleId));
      return reply.code(204).send(undefined);
    },
  );

  app.get(
    '/api/rooms/:id/deleted-rules',
    {
      onRequest: needs(rooms, 'edit'),
      schema: {
        ...inRoom,
        summary: "List the text of a room's deleted rules, newest first",
        response: { 200: z.array(deletedRuleSchema), ...refused },
      },
    },
    ({ params }) => rules.deleted(params.id),
  );

  app.post(
    '/api/rooms/:id/alerts/clear',
    {
      onRequest: needs(rooms, 'edit'),
      schema: {
        ...inRoom,
        summary: "Clear the room's feed of alerts",
        response: { 204: z.undefined(), ...refused },
      },
    },
    async (request, reply) => {
      await once(request, () => rules.clearAlerts(request.params.id));
      return reply.code(204).send(undefined);
    },
  );
}
