import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { createdRoomSchema, roomRunRequestSchema, savedRoomSchema } from '@streamfiddle/core/rooms';
import { examples } from '@streamfiddle/examples';
import { z } from 'zod';
import { COSTLY, LASTING_WRITE, type App } from '../http/app';
import { bearerToken, ownerOf } from '../http/caller';
import type { Once } from '../http/once';
import { Refusal, notFound } from '../http/refusal';
import { spendStorage } from '../http/storage-quota';
import { linksFor } from './access';
import type { Rooms } from './rooms';
import { withToken } from './route-schemas';

const newRoomSchema = fiddleSchema.partial({ query: true }).extend({
  example: z.string().optional(),
  /** The room whose stream and rules come along. It takes one of that room's tokens. */
  forkOf: z.string().optional(),
});

export function addRoomRoutes(app: App, rooms: Rooms, once: Once): void {
  app.post(
    '/api/rooms',
    {
      config: LASTING_WRITE,
      schema: {
        summary: 'Make a room from a fiddle, or from the example with this id',
        tags: ['rooms'],
        body: newRoomSchema,
        response: { 201: createdRoomSchema },
      },
    },
    async (request, reply) => {
      const { body } = request;
      const { example, forkOf } = body;
      const source = example === undefined ? body : examples.find(({ id }) => id === example);
      if (!source) throw notFound('example');
      if (source.query === undefined) {
        throw new Refusal(400, 'BAD_REQUEST', 'Send a fiddle with a query, or {example}.');
      }
      if (forkOf !== undefined) await rooms.authorize(forkOf, bearerToken(request), 'view');
      const fiddle = fiddleSchema.parse(source);
      if (source !== body) spendStorage(request, fiddle);
      const room = await once(request, () => rooms.create(fiddle, { example, forkOf }));
      return reply.code(201).send(room);
    },
  );

  app.get(
    '/api/rooms/:id',
    {
      schema: {
        ...withToken,
        summary: "A room's saved fiddle and latest run",
        response: { 200: savedRoomSchema },
      },
    },
    async (request) => {
      const { id } = request.params;
      const { role, access } = await rooms.authorize(id, bearerToken(request), 'view');
      const [fiddle, run] = await Promise.all([rooms.read(id), rooms.history.latestRun(id)]);
      return {
        ...fiddle,
        runId: run?.runId ?? null,
        role,
        locked: access.locked,
        links: linksFor(access, role),
        latest: run?.version ?? null,
      };
    },
  );

  app.post(
    '/api/rooms/:id/runs',
    {
      config: COSTLY,
      schema: {
        ...withToken,
        summary: 'Start the run that the whole room sees; without a query, of the saved fiddle',
        body: roomRunRequestSchema.nullish(),
        response: { 202: z.object({ id: z.string(), token: z.string() }) },
      },
    },
    async (request, reply) => {
      const { id } = request.params;
      const token = bearerToken(request) ?? '';
      const { member } = await rooms.authorize(id, token, 'edit');
      const { by, after, whole, query, ...rest } = request.body ?? roomRunRequestSchema.parse({});
      const run = { ...rest, ...(query === undefined ? await rooms.read(id) : { query }) };
      const fiddle = fiddleSchema.parse({ ...run, ...whole });
      // Its version is stored, whether the fiddle was sent or read from the room.
      spendStorage(request, fiddle);
      const selection = (run.selection ?? run.part ?? whole) !== undefined;
      const press = { request: run, fiddle, selection, by, after, member, owner: ownerOf(request) };
      const runId = await once(request, () => rooms.run(id, press));
      // The caller's own token rather than the run's, which would outlast a lock or a removal.
      return reply.code(202).send({ id: runId, token });
    },
  );
}
