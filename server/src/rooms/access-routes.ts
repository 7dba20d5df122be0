import { membershipSchema, roleSchema, roomLinksSchema } from '@streamfiddle/core/rooms';
import { z } from 'zod';
import type { App } from '../http/app';
import { bearerToken } from '../http/caller';
import type { Once } from '../http/once';
import { Refusal, notFound } from '../http/refusal';
import { admit, linksFor, renewLinks, roleOfMember } from './access';
import { identifyBrowser, notePromotion, removePerson } from './persons';
import type { Rooms } from './rooms';
import { params, withToken } from './route-schemas';

const joiningSchema = z.object({
  /** A secret of the browser's own, by which its tabs are one person. */
  browser: z.string().min(16).max(128).optional(),
  /** The member's token that it already has for this room. */
  known: z.string().max(256).optional(),
});

export function addAccessRoutes(app: App, rooms: Rooms, once: Once): void {
  app.post(
    '/api/rooms/:id/members',
    {
      schema: {
        ...withToken,
        summary: "Exchange a link's token for one person's own",
        body: joiningSchema.nullish(),
        response: { 201: membershipSchema },
      },
    },
    async (request, reply) => {
      const { id } = request.params;
      const { access, ...caller } = await rooms.authorize(id, bearerToken(request), 'view');
      const identity = identifyBrowser(access, caller, request.body ?? {});
      if (identity.promoted) await rooms.changeAccess(id, (now) => notePromotion(now, identity));
      return reply.code(201).send(admit(access, identity));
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
      await rooms.changeAccess(id, (access) => removePerson(access, { member, role }));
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
    (request) => {
      const { id } = request.params;
      const roles = request.body?.roles ?? ['edit', 'view'];
      // Renewing the host link ends the caller's token, so a repeat is answered without it.
      return once(request, async () => {
        await rooms.authorize(id, bearerToken(request), 'host');
        const access = await rooms.changeAccess(id, (now) => renewLinks(now, roles));
        return linksFor(access, 'host');
      });
    },
  );
}
