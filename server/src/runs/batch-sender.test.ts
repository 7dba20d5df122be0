import { once } from 'node:events';
import { createServer } from 'node:http';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import { expect, onTestFinished, test } from 'vitest';
import { createBatchSender } from './batch-sender';

async function viewers(count) {
  const http = createServer().listen(0, '127.0.0.1');
  const server = new Server(http);
  onTestFinished(() => server.close());
  await once(http, 'listening');
  const all = [];
  while (all.length < count) {
    const url = `http://127.0.0.1:${http.address().port}`;
    const client = io(url, { transports: ['websocket'], forceNew: true, reconnection: false });
    const batches = [];
    client.on('run:events', (batch, acknowledge) => acknowledge(batches.push(batch)));
    const [socket] = await once(server, 'connection');
    const send = createBatchSender(socket);
    all.push({ batches, send: (events) => new Promise((done) => send('a"b', events, done)) });
  }
  return all;
}

const notice = (seq, message) => ({ seq, at: 0, type: 'notice', notice: { message } });

test('the stock client reads and acknowledges frames of every size of header', async () => {
  const [viewer] = await viewers(1);
  const around = (bytes) => Array.from({ length: 20 }, (_, step) => bytes - 115 + step);
  const sent = [...around(126), ...around(2 ** 16)].map((length, seq) => [
    notice(seq, `雪${'x'.repeat(length)}`),
  ]);
  for (const events of sent) await viewer.send(events);
  expect(viewer.batches).toEqual(sent.map((events) => ({ runId: 'a"b', events })));
});

test('viewers that share events each get the batch that was meant for them', async () => {
  const [ann, bob, cleo] = await viewers(3);
  const events = [notice(1, 'one'), notice(2, 'two')];
  await Promise.all([ann.send(events), bob.send(events), cleo.send(events.slice(0, 1))]);
  expect([ann, bob, cleo].map(({ batches }) => batches[0].events.length)).toEqual([2, 2, 1]);
});
