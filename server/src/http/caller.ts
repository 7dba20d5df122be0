import type { FastifyReply, FastifyRequest } from 'fastify';

const CLIENT_ID = /^[\w-]{1,64}$/;

export function bearerToken(request: FastifyRequest): string | undefined {
  return /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
}

/**
 * Whose turn in the queue a request uses. A class shares one address, so each browser names itself.
 * The name proves nothing; it is for fairness between people who are not trying to cheat.
 */
export function ownerOf(request: FastifyRequest): string {
  const client = request.headers['x-streamfiddle-client'];
  return typeof client === 'string' && CLIENT_ID.test(client)
    ? `${request.ip}/${client}`
    : request.ip;
}

/** Aborts when the answer has been sent, the caller has gone away, or the time is up. */
export function whileConnected(reply: FastifyReply, timeoutMs?: number): AbortSignal {
  if (reply.raw.destroyed || timeoutMs === 0) return AbortSignal.abort();
  const connection = new AbortController();
  const timer =
    timeoutMs === undefined ? undefined : setTimeout(() => connection.abort(), timeoutMs);
  reply.raw.once('close', () => {
    clearTimeout(timer);
    connection.abort();
  });
  return connection.signal;
}
