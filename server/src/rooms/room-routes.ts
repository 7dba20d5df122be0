import { fiddleSchema } from '@streamfiddle/core/fiddles';
import {
  createdRoomSchema,
  membershipSchema,
  personNameSchema,
  roleSchema,
  roomLinksSchema,
  roomRunRequestSchema,
  savedRoomSchema,
  versionFiddleSchema,
  versionSchema,
  type VersionFiddle,
} from '@streamfiddle/core/rooms';
import { examples } from '@streamfiddle/examples';
import { z } from 'zod';
import { LASTING_WRITE, type App } from '../http/app';
import { bearerToken, ownerOf } from '../http/caller';
import { NEEDS_TOKEN } from '../http/openapi';
import { Refusal, notFound } from '../http/refusal';
import { admit, linksFor, removeMember, renewLinks, roleOfMember } from './access';
import type { Rooms } from './rooms';

const params = z.object({ id: z.string() });
const versionParams = params.extend({ number: z.coerce.number().pipe(z.int32()) });
const withToken = { tags: ['rooms'], security: NEEDS_TOKEN, params };

const newRoomSchema = fiddleSchema
  .partial({ query: true })
  .extend({ example: z.string().optional() });

function addLifeRoutes(app: App, rooms: Rooms): void {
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
    async ({ body }, reply) => {
      const { example } = body;
      const source = example === undefined ? body : examples.find(({ id }) => id === example);
      if (!source) throw notFound('example');
      if (source.query === undefined) {
        throw new Refusal(400, 'BAD_REQUEST', 'Send a fiddle with a query, or {example}.');
      }
      return reply.code(201).send(await rooms.create(fiddleSchema.parse(source), { example }));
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
      config: LASTING_WRITE,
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
      await rooms.authorize(id, token, 'edit');
      const { by, after, whole, query, ...rest } = request.body ?? roomRunRequestSchema.parse({});
      const run = { ...rest, ...(query === undefined ? await rooms.read(id) : { query }) };
      const fiddle = fiddleSchema.parse({ ...run, ...whole });
      const runId = await rooms.run(id, {
        request: run,
        fiddle,
        by,
        after,
        owner: ownerOf(request),
      });
      // The caller's own token rather than the run's, which would outlast a lock or a removal.
      return reply.code(202).send({ id: runId, token });
    },
  );
}

function addAccessRoutes(app: App, rooms: Rooms): void {
  app.post(
    '/api/rooms/:id/members',
    {
      schema: {
        ...withToken,
        summary: "Exchange a link's token for one person's own",
        response: { 201: membershipSchema },
      },
    },
    async (request, reply) => {
      const caller = await rooms.authorize(request.params.id, bearerToken(request), 'view');
      return reply.code(201).send(admit(caller.access, caller));
    },
  );

  app.delete(
    '/api/rooms/:id/members/:member',
    {
      schema: {
        ...withToken,
        summary: 'Remove a person, and renew the links that they know (host)',
        params: params.extend({ member: z.string().max(64) }),
      },
    },
    async (request, reply) => {
      const { id, member } = request.params;
      await rooms.authorize(id, bearerToken(request), 'host');
      const role = roleOfMember(member);
      if (!role) throw notFound('member');
      if (role === 'host') {
        throw new Refusal(400, 'BAD_REQUEST', 'A host cannot be removed. Renew the host link.');
      }
      await rooms.changeAccess(id, (access) => removeMember(access, { member, role }));
      return reply.code(204).send();
    },
  );

  const lockSchema = z.object({ locked: z.boolean() });
  app.put(
    '/api/rooms/:id/lock',
    {
      schema: {
        ...withToken,
        summary: 'Leave editing and running to the host, or open them again (host)',
        body: lockSchema,
        response: { 200: lockSchema },
      },
    },
    async (request) => {
      const { id } = request.params;
      const { locked } = request.body;
      await rooms.authorize(id, bearerToken(request), 'host');
      await rooms.changeAccess(id, (access) => ({ ...access, locked }));
      return { locked };
    },
  );

  app.post(
    '/api/rooms/:id/links',
    {
      schema: {
        ...withToken,
        summary: 'Renew links, by default edit and watch, and turn out all who came by them (host)',
        body: z.object({ roles: z.array(roleSchema).min(1).optional() }).nullish(),
        response: { 200: roomLinksSchema },
      },
    },
    async (request) => {
      const { id } = request.params;
      await rooms.authorize(id, bearerToken(request), 'host');
      const roles = request.body?.roles ?? ['edit', 'view'];
      return linksFor(await rooms.changeAccess(id, (access) => renewLinks(access, roles)), 'host');
    },
  );
}

function addHistoryRoutes(app: App, rooms: Rooms): void {
  async function findVersion(id: string, number: number): Promise<VersionFiddle> {
    const version = await rooms.history.find(id, number);
    if (!version) throw notFound('version');
    return version;
  }

  app.get(
    '/api/rooms/:id/versions',
    {
      schema: {
        ...withToken,
        summary: "A room's history, newest first",
        response: { 200: z.array(versionSchema) },
      },
    },
    async (request) => {
      await rooms.authorize(request.params.id, bearerToken(request), 'view');
      return rooms.history.list(request.params.id);
    },
  );

  app.get(
    '/api/rooms/:id/versions/:number',
    {
      schema: {
        ...withToken,
        summary: 'One version, with its fiddle',
        params: versionParams,
        response: { 200: versionFiddleSchema },
      },
    },
    async (request) => {
      await rooms.authorize(request.params.id, bearerToken(request), 'view');
      return findVersion(request.params.id, request.params.number);
    },
  );

  app.post(
    '/api/rooms/:id/versions/:number/restore',
    {
      config: LASTING_WRITE,
      schema: {
        ...withToken,
        summary: 'Put a version back in the editors; what they held becomes a version (edit)',
        params: versionParams,
        body: z.object({ by: personNameSchema.optional() }).nullish(),
      },
    },
    async (request, reply) => {
      const { id, number } = request.params;
      await rooms.authorize(id, bearerToken(request), 'edit');
      await rooms.replace(id, await findVersion(id, number), request.body?.by);
      return reply.code(204).send();
    },
  );
}

export function addRoomRoutes(app: App, rooms: Rooms): void {
  addLifeRoutes(app, rooms);
  addAccessRoutes(app, rooms);
  addHistoryRoutes(app, rooms);
}
