import { keptSecretSchema } from '@streamfiddle/core/rooms';
import { z } from 'zod';
import { COSTLY, type App } from '../http/app';
import { bearerToken } from '../http/caller';
import { NEEDS_TOKEN } from '../http/openapi';
import type { Rooms } from '../rooms';
import type { Rules } from '../rules/rules';

const inRoom = { tags: ['rooms'], security: NEEDS_TOKEN, params: z.object({ id: z.string() }) };

/** Finds and masks credentials in all that a room's guests can open. */
export function addSecretRoutes(app: App, { rooms, rules }: { rooms: Rooms; rules: Rules }): void {
  app.get(
    '/api/rooms/:id/secrets',
    {
      // It reads the whole history.
      config: COSTLY,
      schema: {
        ...inRoom,
        summary: "The options that hold a secret in a room's history and rules (edit)",
        response: { 200: z.array(keptSecretSchema) },
      },
    },
    async (request) => {
      const { id } = request.params;
      await rooms.authorize(id, bearerToken(request), 'edit');
      return (await Promise.all([rooms.secretsInHistory(id), rules.secrets(id)])).flat();
    },
  );

  app.delete(
    '/api/rooms/:id/secrets',
    {
      config: COSTLY,
      schema: { ...inRoom, summary: "Mask the secrets in a room's text, history and rules (edit)" },
    },
    async (request, reply) => {
      const { id } = request.params;
      await rooms.authorize(id, bearerToken(request), 'edit');
      // In this order, since a rule that starts over is given the room's schema.
      await rooms.maskSecrets(id);
      await rules.maskSecrets(id);
      return reply.code(204).send();
    },
  );
}
