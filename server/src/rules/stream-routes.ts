import {
  pastStreamSchema,
  restartTermsSchema,
  sentEventSchema,
  streamChangeSchema,
  streamEventSchema,
  streamSchema,
} from '@streamfiddle/core/rules';
import { z } from 'zod';
import { LASTING_WRITE, type App } from '../http/app';
import { inRoom, needs, refused, roomParams, type RouteParts } from './route-parts';

const signed = restartTermsSchema.pick({ by: true }).nullish();

export function addStreamRoutes(app: App, { rules, rooms, once }: RouteParts): void {
  app.get(
    '/api/rooms/:id/stream',
    {
      onRequest: needs(rooms, 'view'),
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
      onRequest: needs(rooms, 'edit'),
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
      onRequest: needs(rooms, 'edit'),
      schema: {
        ...inRoom,
        summary: 'Send an event into the stream',
        body: sentEventSchema,
        response: { 201: streamEventSchema, ...refused },
      },
    },
    async (request, reply) =>
      reply.code(201).send(await once(request, () => rules.send(request.params.id, request.body))),
  );

  app.post(
    '/api/rooms/:id/stream/restart',
    {
      config: LASTING_WRITE,
      onRequest: needs(rooms, 'edit'),
      schema: {
        ...inRoom,
        summary: 'Start the stream and its rules over; what they had becomes a past stream',
        body: signed,
        response: { 200: streamSchema, ...refused },
      },
    },
    (request) => once(request, () => rules.restartStream(request.params.id, request.body?.by)),
  );

  app.get(
    '/api/rooms/:id/stream/past',
    {
      onRequest: needs(rooms, 'view'),
      schema: {
        ...inRoom,
        summary: 'List the streams that restarts have replaced, newest first',
        response: { 200: z.array(pastStreamSchema), ...refused },
      },
    },
    ({ params }) => rules.pastStreams(params.id),
  );

  app.post(
    '/api/rooms/:id/stream/past/:streamId/restore',
    {
      config: LASTING_WRITE,
      onRequest: needs(rooms, 'edit'),
      schema: {
        ...inRoom,
        summary: 'Put a past stream back, with its events, rules and alerts',
        params: roomParams.extend({ streamId: z.string() }),
        body: signed,
        response: { 200: streamSchema, ...refused },
      },
    },
    ({ params, body }) => rules.restoreStream(params.id, params.streamId, body?.by),
  );
}
