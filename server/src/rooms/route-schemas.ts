import { z } from 'zod';
import { NEEDS_TOKEN } from '../http/openapi';

export const params = z.object({ id: z.string() });

/** What the routes below `/api/rooms/:id` have in common. */
export const withToken = { tags: ['rooms'], security: NEEDS_TOKEN, params };
