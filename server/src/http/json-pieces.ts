import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';

const ITEMS_PER_PIECE = 100;
/** Other requests get a turn after so much has been written. */
const CHUNK_CHARACTERS = 256 * 1024;
/** Writing more at once would keep other requests waiting. */
const MANY_CELLS = 100_000;

function* piecesOf(value: unknown): Generator<string> {
  if (Array.isArray(value) && value.length > ITEMS_PER_PIECE) {
    for (let from = 0; from < value.length; from += ITEMS_PER_PIECE) {
      const items = JSON.stringify(value.slice(from, from + ITEMS_PER_PIECE)).slice(1, -1);
      yield (from === 0 ? '[' : ',') + items;
    }
    yield ']';
  } else if (Array.isArray(value)) {
    yield '[';
    for (const [index, item] of value.entries()) {
      if (index > 0) yield ',';
      yield* piecesOf(item ?? null);
    }
    yield ']';
  } else if (typeof value === 'object' && value !== null) {
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    yield '{';
    for (const [index, [key, field]] of fields.entries()) {
      yield `${index > 0 ? ',' : ''}${JSON.stringify(key)}:`;
      yield* piecesOf(field);
    }
    yield '}';
  } else {
    yield JSON.stringify(value);
  }
}

/** What `JSON.stringify` gives for plain data, without holding the event loop for all of it. */
export async function* jsonInPieces(value: object): AsyncGenerator<string> {
  let chunk = '';
  for (const piece of piecesOf(value)) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
    await nextTurn();
  }
  yield chunk;
}

interface Rows {
  columns: readonly unknown[];
  changelog: readonly unknown[];
}

/** What a route returns for an answer that holds these rows: in pieces, if they are many. */
export function answerWithRows<Answer extends object>(
  reply: Pick<FastifyReply, 'type'>,
  answer: Answer,
  rows: readonly Rows[],
): Answer {
  const cells = rows.reduce((sum, it) => sum + it.columns.length * it.changelog.length, 0);
  if (cells <= MANY_CELLS) return answer;
  reply.type('application/json; charset=utf-8');
  // Fastify sends a stream as it is, whatever the schema says.
  return Readable.from(jsonInPieces(answer)) as unknown as Answer;
}
