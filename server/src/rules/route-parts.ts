import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { bearerToken } from '../http/caller';
import type { Once } from '../http/once';
import { NEEDS_TOKEN } from '../http/openapi';
import { refusalSchema } from '../http/refusal';
import type { Rooms } from '../rooms';
import type { Rules } from './rules';

export interface RouteParts {
  rules: Rules;
  rooms: Rooms;
  once: Once;
}

export const roomParams = z.object({ id: z.string() });
export const inRoom = { tags: ['rules'], security: NEEDS_TOKEN, params: roomParams };
export const refused = { '4xx': refusalSchema };

export function needs(
  rooms: Rooms,
  role: 'view' | 'edit',
): (request: FastifyRequest) => Promise<void> {
  return async (request) => {
    await rooms.authorize(roomParams.parse(request.params).id, bearerToken(request), role);
  };
}
