import { verdictSchema, type AttemptUpdate, type Verdict } from '@streamfiddle/teaching/exercises';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { whileConnected } from '../http/caller';
import { Refusal, refusalSchema } from '../http/refusal';
import type { Caller } from './private-runs';

const NDJSON = 'application/x-ndjson';

export const VERDICT_RESPONSE = { 200: verdictSchema, '4xx': refusalSchema };
export const VERDICT_DESCRIPTION = `With "Accept: ${NDJSON}", lines give the place in the queue, and then the verdict.`;

/** Answers with the verdict; or, for a caller that asks, with its place in the queue first. */
export async function replyWithVerdict(
  request: FastifyRequest,
  reply: FastifyReply,
  grade: (waiting: Pick<Caller, 'signal' | 'onPlace'>) => Promise<Verdict>,
): Promise<void> {
  const signal = whileConnected(reply);
  if (!request.headers.accept?.includes(NDJSON)) {
    await reply.send(await grade({ signal }));
    return;
  }

  reply.hijack();
  reply.raw.writeHead(200, {
    'content-type': `${NDJSON}; charset=utf-8`,
    'cache-control': 'no-store',
    'x-accel-buffering': 'no',
  });
  const send = (update: AttemptUpdate): void => {
    if (!reply.raw.writableEnded) reply.raw.write(`${JSON.stringify(update)}\n`);
  };
  const onPlace = (place: number | null): void =>
    send(place === null ? { type: 'running' } : { type: 'queued', place });
  try {
    send({ type: 'verdict', verdict: await grade({ signal, onPlace }) });
  } catch (err) {
    if (err instanceof Refusal) {
      send({ type: 'refused', error: err.message, code: err.code });
    } else {
      request.log.error({ err }, 'attempt not graded');
      send({
        type: 'refused',
        error: 'The check failed on the server. Try again.',
        code: 'INTERNAL',
      });
    }
  }
  reply.raw.end();
}
