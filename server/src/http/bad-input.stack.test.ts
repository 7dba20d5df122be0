import { once } from 'node:events';
import { request } from 'node:http';
import { apiClient, isolatedStores, spawnServer } from '@streamfiddle/testing';
import fc from 'fast-check';
import { io } from 'socket.io-client';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';

// A server of its own, with no worker, so that a fault found here fails no other test.
let stores, server, api;

beforeAll(async () => {
  stores = await isolatedStores();
  server = await spawnServer({ stores });
  api = apiClient(server.url);
});
afterAll(async () => {
  await server?.close();
  await stores?.close();
});

const seed = 9;
const oddText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.constantFrom('', '\u0000', '\ud83d', '__proto__', 'constructor'),
);
const oddValue = fc.oneof(
  oddText,
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom(-1, 0, 0.5, 2 ** 31, 2 ** 53),
);

async function expectServerUnharmed(task) {
  const bystander = io(server.url, {
    transports: ['websocket'],
    forceNew: true,
    reconnection: false,
  });
  onTestFinished(() => void bystander.close());
  await bystander.emitWithAck('run:watch', null);
  await task();
  expect((await bystander.timeout(30_000).emitWithAck('run:watch', null)).code).toBe('BAD_REQUEST');
  expect(server.output()).not.toContain('"level":"error"');
}

async function openRawSocket() {
  const socket = new WebSocket(
    `${server.url.replace('http', 'ws')}/socket.io/?EIO=4&transport=websocket`,
  );
  socket.on('error', () => {});
  await once(socket, 'message');
  socket.send('40');
  await once(socket, 'message');
  return socket;
}

test('any message of ours, with any arguments, leaves the server and the socket working', async () => {
  const { id } = await api.startRun({ query: 'SELECT 1' });
  const fields = {
    runId: fc.oneof(fc.constant(id), oddValue),
    after: fc.oneof(fc.nat(), oddValue),
    roomId: oddValue,
    code: oddValue,
    token: oddValue,
  };
  const message = fc.tuple(
    fc.constantFrom(
      'run:watch',
      'run:unwatch',
      'room:join',
      'room:leave',
      'live:watch',
      'live:unwatch',
      'workshop:watch',
      'workshop:unwatch',
      'error',
      'unknown',
    ),
    fc.array(
      fc.oneof(
        oddValue,
        fc.record(fields, { requiredKeys: [] }),
        fc.uint8Array(),
        fc.constant(() => {}),
      ),
      { maxLength: 3 },
    ),
  );
  await expectServerUnharmed(async () => {
    const socket = io(server.url, {
      transports: ['websocket'],
      forceNew: true,
      reconnection: false,
    });
    onTestFinished(() => void socket.close());
    for (const [name, args] of fc.sample(message, { seed, numRuns: 1500 }))
      socket.emit(name, ...args);
    expect(await socket.timeout(30_000).emitWithAck('run:watch', { runId: id, after: 0 })).toEqual({
      ok: true,
    });
  });
});

test('frames that are not Socket.IO at all cost only their own connection', async () => {
  const frame = fc.oneof(
    fc.uint8Array(),
    fc
      .tuple(
        fc.constantFrom('', '4', '40', '41', '42', '43', '421', '451-', '46', '40/other,'),
        fc.oneof(oddText, fc.json()),
      )
      .map((parts) => parts.join('')),
    fc.constantFrom(
      '42["error"]',
      '42["disconnect"]',
      '42[{"toString":1}]',
      '451-["run:watch",{"_placeholder":true,"num":"length"}]',
    ),
  );
  await expectServerUnharmed(async () => {
    for (const frames of fc.sample(fc.array(frame, { minLength: 1, maxLength: 3 }), {
      seed,
      numRuns: 150,
    })) {
      const socket = await openRawSocket();
      const closed = once(socket, 'close');
      for (const each of frames) socket.send(each);
      socket.close();
      await closed;
    }
  });
});

test('an oversized frame closes its connection', async () => {
  const socket = await openRawSocket();
  socket.send(`42["run:watch","${'x'.repeat(100_000)}"]`);
  expect((await once(socket, 'close'))[0]).toBe(1009);
});

test('a body that says it is oversized is refused before it is sent', async () => {
  const headers = { 'content-type': 'application/json', 'content-length': 2 ** 30 };
  const sending = request(`${server.url}/api/runs`, { method: 'POST', headers });
  onTestFinished(() => void sending.destroy());
  sending.on('error', () => {}).flushHeaders();
  const [response] = await once(sending, 'response');
  expect(response.statusCode).toBe(413);
  expect(JSON.parse(Buffer.concat(await response.toArray())).code).toBe('TOO_LARGE');
});

test('no odd id or body makes a route fail', async () => {
  const { id, editToken: token } = (
    await api.post('/api/rooms', { schema: 'CREATE TABLE t (n INT)', query: '' })
  ).body;
  const names = ['mode', 'data', 'limits', 'runId', 'values', 'table', 'running', 'name'];
  const body = fc.oneof(
    oddValue,
    fc.record(Object.fromEntries(names.map((name) => [name, oddValue])), { requiredKeys: [] }),
  );
  const route = fc.constantFrom(
    'get /api/runs/{}?wait={}',
    'get /api/runs/{}/events?after={}',
    'get /api/fiddles/{}?run={}',
    'get /api/sessions/{}/tables',
    'get /api/rooms/{}/rules',
    'post /api/runs',
    'post /api/runs/{}/input',
    'post /api/fiddles',
    'post /api/sessions/{}/execute',
    `post /api/rooms/${id}/stream/events`,
    `put /api/rooms/${id}/rules/{}`,
  );
  for (const [template, text, sent] of fc.sample(fc.tuple(route, oddText, body), {
    seed,
    numRuns: 300,
  })) {
    const [method, path] = template
      .replaceAll('{}', encodeURIComponent(text.toWellFormed()))
      .split(' ');
    const answer = await (method === 'get'
      ? api.get(path, { token })
      : api[method](path, sent, { token }));
    expect(answer.status, `${method} ${path} ${JSON.stringify(sent)}`).not.toBe(500);
    if (answer.status >= 400)
      expect(answer.body).toMatchObject({ error: expect.any(String), code: expect.any(String) });
  }
});
