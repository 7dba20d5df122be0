import { z } from 'zod';

export const refusalSchema = z.object({ error: z.string(), code: z.string() });

/** Thrown anywhere under a route, it becomes the answer `{error, code}`. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    /** Further fields of the answer. */
    readonly details: object = {},
  ) {
    super(message);
  }
}

export function notFound(what: string): Refusal {
  return new Refusal(404, 'NOT_FOUND', `There is no such ${what}.`);
}

/** 401 for a caller without a token, 403 for one whose token does not do. */
export function notAllowed(token: string | undefined, message: string): Refusal {
  return token === undefined
    ? new Refusal(401, 'TOKEN_REQUIRED', message)
    : new Refusal(403, 'FORBIDDEN', message);
}
