import * as encoding from 'lib0/encoding';
import { expect, test } from 'vitest';
import * as Y from 'yjs';
import { MOST_PIECES, piecesAddedBy, piecesIn } from './update-size';

/** Pieces that have been deleted and collected take two bytes each. */
const collected = (count) =>
  encoding.encode((encoder) => {
    for (const number of [1, count, 7, 0]) encoding.writeVarUint(encoder, number);
    for (let piece = 0; piece < count; piece++) encoding.writeUint16(encoder, 0x0100);
    encoding.writeVarUint(encoder, 0);
  });

test('pieces are counted up to the limit, and not read beyond it', () => {
  expect(piecesAddedBy(collected(MOST_PIECES))).toBe(MOST_PIECES);
  expect(piecesAddedBy(collected(2 * MOST_PIECES).slice(0, -100))).toBe(Infinity);
  expect(() => piecesAddedBy(collected(100).slice(0, -100))).toThrow();
});

test('a long text is one piece, each key is one, and a deletion adds none', () => {
  const doc = new Y.Doc();
  const updates = [];
  doc.on('update', (update) => updates.push(update));
  doc.getText('query').insert(0, 'x'.repeat(MOST_PIECES + 1));
  doc.transact(() => ['a', 'b'].forEach((name) => doc.getMap('data').set(name, '')));
  doc.getMap('data').delete('a');
  expect(updates.map(piecesAddedBy)).toEqual([1, 2, 0]);
  expect(piecesIn(doc)).toBe(3);
});
