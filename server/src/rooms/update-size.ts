import * as Y from 'yjs';

/**
 * Yjs works by the piece: a run of typing, a cell, a deleted stretch. A real one takes over 40
 * bytes, so a room of the default size holds fewer, but an update can be made of pieces of 3.
 */
export const MOST_PIECES = 400_000;

class TooManyPieces extends Error {}

/** How many pieces the update adds, or Infinity if it has too many. Throws if it is malformed. */
export function piecesAddedBy(update: Uint8Array): number {
  const read = { pieces: 0, values: 0, deletions: 0 };
  function count(what: keyof typeof read): void {
    if (++read[what] > MOST_PIECES) throw new TooManyPieces();
  }
  class CountingDecoder extends Y.UpdateDecoderV1 {
    override readInfo(): number {
      count('pieces');
      return super.readInfo();
    }
    override readAny(): unknown {
      count('values');
      return super.readAny();
    }
    override readDsClock(): number {
      count('deletions');
      return super.readDsClock();
    }
  }
  try {
    return Y.decodeUpdateV2(update, CountingDecoder).structs.length;
  } catch (error) {
    if (error instanceof TooManyPieces) return Infinity;
    throw error;
  }
}

export function piecesIn({ store }: Y.Doc): number {
  let pieces = 0;
  for (const { length } of store.clients.values()) pieces += length;
  return pieces;
}
