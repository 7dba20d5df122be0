import { fiddleSchema } from '@streamfiddle/core/fiddles';
import {
  keptVersionSchema,
  personNameSchema,
  versionFiddleSchema,
  versionSchema,
  type VersionFiddle,
} from '@streamfiddle/core/rooms';
import { z } from 'zod';
import { LASTING_WRITE, type App } from '../http/app';
import { bearerToken } from '../http/caller';
import type { Once } from '../http/once';
import { notFound } from '../http/refusal';
import { spendStorage } from '../http/storage-quota';
import { isNobodysWork } from './kept-versions';
import type { Rooms } from './rooms';
import { params, withToken } from './route-schemas';

const versionParams = params.extend({ number: z.coerce.number().pipe(z.int32()) });

export function addHistoryRoutes(app: App, rooms: Rooms, once: Once): void {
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

  app.post(
    '/api/rooms/:id/versions',
    {
      config: LASTING_WRITE,
      schema: {
        ...withToken,
        summary: 'Keep a fiddle as a version, without running it (edit)',
        body: fiddleSchema.extend({ by: personNameSchema.optional() }),
        response: { 200: keptVersionSchema },
      },
    },
    async (request) => {
      const { id } = request.params;
      await rooms.authorize(id, bearerToken(request), 'edit');
      const { by, ...fiddle } = request.body;
      return { number: isNobodysWork(fiddle) ? null : await rooms.keep(id, fiddle, by) };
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
      const fiddle = fiddleSchema.parse(await findVersion(id, number));
      spendStorage(request, fiddle);
      const deed = { by: request.body?.by, did: `restored version ${number}` };
      await once(request, () => rooms.replace(id, fiddle, deed));
      return reply.code(204).send();
    },
  );
}
