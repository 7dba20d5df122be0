import { defineScript, type Redis } from '@streamfiddle/db/redis';
import type { FastifyRequest } from 'fastify';
import { setTimeout as sleep } from 'node:timers/promises';
import { bearerToken } from './caller';
import { Refusal } from './refusal';
import { hashToken, newId } from './tokens';

const KEY = /^[\x21-\x7e]{16,128}$/;
const ANSWER_KEPT_MS = 10 * 60_000;
/** Frees the key of a server that died at its work. */
const CLAIM_MS = 30_000;
const POLL_MS = 25;
const ANSWERED = '=';

/** Gives what the key holds: this caller's claim, another's, or the answer. */
const claim = defineScript<string>(`
  redis.call('SET', ARGV[1], ARGV[2], 'PX', ${CLAIM_MS}, 'NX')
  return redis.call('GET', ARGV[1])`);

const release = defineScript<number>(`
  if redis.call('GET', ARGV[1]) == ARGV[2] then return redis.call('DEL', ARGV[1]) end
  return 0`);

/**
 * Does the work once for each `Idempotency-Key`, and gives a repeat the first answer, which must be
 * small and survive JSON. Work that failed is tried again. Without the header, it just does the work.
 */
export type Once = <Answer>(
  request: FastifyRequest,
  work: () => Promise<Answer>,
) => Promise<Answer>;

export function createOnce(redis: Redis): Once {
  return async <Answer>(request: FastifyRequest, work: () => Promise<Answer>) => {
    const given = request.headers['idempotency-key'];
    if (given === undefined) return work();
    if (typeof given !== 'string' || !KEY.test(given)) {
      throw new Refusal(400, 'BAD_REQUEST', 'An Idempotency-Key is 16 to 128 random characters.');
    }
    const scope = [given, request.method, request.url, bearerToken(request)];
    const key = `once:${hashToken(JSON.stringify(scope))}`;
    const mine = newId();
    for (;;) {
      const held = await claim(redis, key, mine);
      if (held === mine) break;
      if (held.startsWith(ANSWERED)) {
        return (JSON.parse(held.slice(ANSWERED.length)) as { answer: Answer }).answer;
      }
      await sleep(POLL_MS);
    }
    const answer = await work().catch(async (error: unknown) => {
      await release(redis, key, mine).catch(() => undefined);
      throw error;
    });
    // The work is done, so failing to note that must not fail the request.
    await redis
      .set(key, ANSWERED + JSON.stringify({ answer }), 'PX', ANSWER_KEPT_MS)
      .catch((err: unknown) => request.log.warn({ err }, 'answer not kept'));
    return answer;
  };
}
