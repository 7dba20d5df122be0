import { RunState } from '@streamfiddle/core/runs';
import { apiClient, sharedStack, until, watchRun } from '@streamfiddle/testing';
import { io } from 'socket.io-client';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { numbers } from './sql.fixture';

const api = apiClient();

function connect() {
  const socket = io(sharedStack().url, { transports: ['websocket'], forceNew: true });
  onTestFinished(() => void socket.close());
  return socket;
}

const tableOf = (state) => state.results[0].table.rows().map(({ values }) => values);

test('thirty viewers, joining late and dropping out, fold to the same table from one job', async () => {
  const { id } = await api.startRun({
    schema: numbers(1500, 500),
    query: 'SELECT MOD(n, 7) AS k, COUNT(*), SUM(n) FROM numbers GROUP BY MOD(n, 7)',
  });
  const first = await watchRun(id);
  const reaches = (rows) => first.until((state) => state.results[0]?.changelog.length >= rows);

  async function view(index) {
    await reaches(index * 80);
    const early = await watchRun(id);
    if (index % 2 === 0) {
      await early.ended();
      return early.events;
    }
    await early.until((state) => state.results[0]?.changelog.length > index * 80 + 200);
    early.close();
    const seen = [...early.events];
    await reaches(index * 80 + 500);
    if (seen.at(-1).type === 'ended') return seen;
    const resumed = await watchRun(id, { after: seen.at(-1).seq });
    await resumed.ended();
    return [...seen, ...resumed.events];
  }

  const logs = await Promise.all(Array.from({ length: 29 }, (_, index) => view(index)));
  const state = await first.ended();
  expect(state.jobs).toHaveLength(1);
  expect(tableOf(state).reduce((sum, [, count]) => sum + Number(count), 0)).toBe(1500);
  for (const events of logs) {
    expect(JSON.stringify(events)).toBe(JSON.stringify(first.events));
    const folded = new RunState();
    for (const event of events) folded.apply(event);
    expect(tableOf(folded)).toEqual(tableOf(state));
  }
});

test('a stalled viewer is sent a few batches and no more, and later gets all the rest', async () => {
  const { id } = await api.startRun({
    schema: numbers(20_000),
    query: "SELECT n, REPEAT('x', 200) FROM numbers",
  });
  const stalled = connect();
  const events = [];
  let held = [];
  stalled.on('run:events', (batch, acknowledge) => {
    events.push(...batch.events);
    if (held) held.push(acknowledge);
    else acknowledge();
  });
  await stalled.emitWithAck('run:watch', { runId: id, after: 0 });

  const healthy = await watchRun(id);
  expect((await healthy.ended()).results[0].changelog).toHaveLength(20_000);
  // An answer on the same socket comes after all that the server has sent before it.
  await stalled.emitWithAck('run:watch', null);
  expect(held.length).toBeLessThanOrEqual(4);
  expect(JSON.stringify(events).length).toBeLessThan(1_000_000);

  const waiting = held;
  held = null;
  for (const acknowledge of waiting) acknowledge();
  await until(() => events.at(-1).type === 'ended');
  expect(JSON.stringify(events)).toBe(JSON.stringify(healthy.events));
});

test('malformed messages are refused, and the socket goes on working', async () => {
  const socket = connect();
  for (const message of [null, 7, {}, { runId: 'x', after: -1 }, { runId: {}, after: 0 }]) {
    socket.emit('run:watch', message);
    socket.emit('run:unwatch', message);
    expect(await socket.emitWithAck('run:watch', message)).toMatchObject({
      ok: false,
      code: 'BAD_REQUEST',
    });
  }
  const { id } = await api.startRun({ query: 'SELECT 1' });
  expect(await socket.emitWithAck('run:watch', { runId: id, after: 0 })).toEqual({ ok: true });
});

test.each([
  ['/socket.io/?EIO=4&transport=websocket', 'http://elsewhere.example', /40[03]/],
  ['/yjs/room', 'http://elsewhere.example', /403/],
  ['/nothing', undefined, /404/],
])('an upgrade of %s from %s is refused', async (path, origin, status) => {
  const socket = new WebSocket(sharedStack().url.replace('http', 'ws') + path, { origin });
  const error = await new Promise((resolve) => socket.on('error', resolve));
  expect(error.message).toMatch(status);
});
