import { Encoder, PacketType } from 'socket.io-parser';
import { expect, test } from 'vitest';
import { socketParser } from './socket-parser';

const events = [
  { seq: 1, at: 0, type: 'rows', result: 0, rows: [{ kind: '+I', values: ['"\n雪\ud83d', null] }] },
  { seq: 2, at: 1, type: 'notice', notice: { message: '', table: undefined } },
];

test.each([
  { type: PacketType.EVENT, nsp: '/', id: 0, data: ['run:events', { runId: 'a"b', events }] },
  { type: PacketType.EVENT, nsp: '/', data: ['run:events', { runId: 'a', events: [] }] },
  { type: PacketType.EVENT, nsp: '/', data: ['other', Buffer.of(1)] },
  { type: PacketType.ACK, nsp: '/', id: 7, data: [{ ok: true }] },
  { type: PacketType.CONNECT, nsp: '/', data: { sid: 'x' } },
])("packet %# is encoded exactly as by Socket.IO's own encoder, and again", (packet) => {
  const encoder = new socketParser.Encoder();
  const expected = new Encoder().encode({ ...packet });
  expect([encoder.encode({ ...packet }), encoder.encode({ ...packet })]).toEqual([
    expected,
    expected,
  ]);
});
