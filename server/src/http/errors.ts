import { isStorageFull } from '@streamfiddle/db/runs';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { Refusal } from './refusal';

const MEGABYTE = 1024 * 1024;

function asRefusal(error: FastifyError, request: FastifyRequest): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (isStorageFull(error)) {
    const message = "The server's storage is full, so nothing more can be saved or run just now.";
    return new Refusal(503, 'STORAGE_FULL', message);
  }
  const { statusCode = 500 } = error;
  if (statusCode === 413) {
    const megabytes = Math.round(request.routeOptions.bodyLimit / MEGABYTE);
    return new Refusal(413, 'TOO_LARGE', `The request is larger than ${megabytes} MB.`);
  }
  if (statusCode === 415) {
    return new Refusal(415, 'BAD_REQUEST', 'Send JSON, with Content-Type: application/json.');
  }
  return statusCode < 500 ? new Refusal(statusCode, 'BAD_REQUEST', error.message) : undefined;
}

/** Every failure answers `{error, code}`; what went wrong inside goes to the log alone. */
export function answerError(
  error: FastifyError,
  request: FastifyRequest,
  reply: FastifyReply,
): void {
  const refusal = asRefusal(error, request);
  if (!refusal) request.log.error({ err: error, req: request }, 'request failed');
  const { status, code, message, details } =
    refusal ?? new Refusal(500, 'INTERNAL', 'The server could not do that just now. Try again.');
  void reply
    .code(status)
    .type('application/json')
    .send(JSON.stringify({ error: message, code, ...details }));
}
