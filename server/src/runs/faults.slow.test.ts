import { connectRedis } from '@streamfiddle/db/redis';
import {
  apiClient,
  isolatedStores,
  spawnServer,
  spawnWorker,
  until,
  watchRun,
} from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ALL_IDS, column, openLiveRoom, preset, range } from '../rules/live-room.fixture';
import { ENDLESS } from './sql.fixture';

// An engine is slow to start, so these tests share two, and run in order on one stack of their own.
const env = { STREAMFIDDLE_OPEN_RUNS_PER_WORKER: '3', STREAMFIDDLE_UNWATCHED_SECONDS: '2' };
let stores, server, worker, api;

beforeAll(async () => {
  stores = await isolatedStores();
  server = await spawnServer({ stores, env });
  api = apiClient(server.url);
});
afterAll(async () => {
  await Promise.all([server?.close(), worker?.close()]);
  await stores?.close();
});

async function startWatched(request, client = 'someone') {
  const headers = { 'x-streamfiddle-client': client };
  const ticket = (await api.post('/api/runs', { ...request, fresh: true }, { headers })).body;
  const watcher = await watchRun(ticket.id, { url: server.url });
  onTestFinished(() => watcher.close());
  return Object.assign(watcher, { ticket });
}

const hasRows = (state) => state.results[0]?.changelog.length;
const noJobs = () => until(async () => (await api.get('/api/health')).body.runningJobs === 0);
const ends = (events) => events.filter(({ type }) => type === 'ended');

test('before there is a worker, runs and rules wait, and each run knows its place', async () => {
  expect((await api.get('/api/health')).status).toBe(503);
  const room = await openLiveRoom({ example: 'fraud-rules' }, server.url);
  expect(await room.rules()).toMatchObject([{ status: 'queued' }]);

  const first = await startWatched({ query: 'SELECT 1' }, 'ann');
  const second = await startWatched({ query: 'SELECT 2' }, 'ann');
  const other = await startWatched({ query: 'SELECT 3' }, 'bo');
  await until(() => [first, other, second].every(({ state }, index) => state.place === index + 1));
  await api.stopRun(first.ticket);
  expect((await first.ended()).stopReason).toBe('user');
  await other.until(({ place }) => place === 1);

  worker = await spawnWorker({ stores, env });
  for (const run of [other, second])
    expect((await run.ended({ timeoutMs: 200_000 })).status).toBe('finished');
  await until(async () => (await room.rules())[0].status === 'running');
}, 300_000);

test('a run that nobody watches is stopped, and one that is watched goes on', async () => {
  const watched = await startWatched(ENDLESS);
  await watched.until(hasRows);
  const forgotten = await startWatched(ENDLESS);
  await forgotten.until(hasRows);
  forgotten.close();
  await until(async () => (await api.get('/api/health')).body.runningJobs === 1);

  expect((await api.awaitRun(forgotten.ticket.id)).stopReason).toBe('unwatched');
  expect(watched.state.status).toBe('running');
  await api.stopRun(watched.ticket);
});

test("one person's endless runs give way when they fill the worker", async () => {
  const held = [];
  for (let count = 0; count < 3; count++) {
    held.push(await startWatched(ENDLESS, 'greedy'));
    await held.at(-1).until(hasRows);
  }
  const own = await startWatched(ENDLESS, 'greedy');
  await own.until(({ place }) => place === 1);
  const newcomer = await startWatched({ query: 'SELECT 1' }, 'patient');
  expect((await newcomer.ended()).status).toBe('finished');

  expect(held.map(({ state }) => state.status)).toEqual(['stopped', 'running', 'running']);
  expect(held[0].state.notices.at(-1).message).toContain('give someone else a turn');
  for (const { ticket } of [...held, own]) await api.stopRun(ticket);
});

test('an empty room frees its jobs, and its rules go on where they were when someone returns', async () => {
  const room = await openLiveRoom({ example: 'fraud-rules' }, server.url);
  const rule = await room.add(ALL_IDS);
  const before = await room.watch(rule);
  await before.until(hasRows);
  before.close();
  await noJobs();

  const last = await room.flow(100);
  expect((await room.rules())[1].runId).toBe(rule.runId);
  const after = await room.watch(rule);
  await after.until(() => column(after).length >= last);
  expect(column(after)).toEqual(range(1, last));
  expect(after.events.filter(({ type }) => type === 'started').length).toBeGreaterThan(1);
});

test('after kill -9 of the worker its run fails once, and its rules miss and repeat nothing', async () => {
  const room = await openLiveRoom({ example: 'fraud-rules' }, server.url);
  await room.call('put', '/stream', { eventsPerSecond: 200 });
  const all = await room.watch(await room.add(ALL_IDS));
  const pattern = await room.watch(await room.add(preset('Small, then large')));
  const clock = await room.watch(await room.add('SELECT transactionId, NOW() FROM source_table'));
  const run = await startWatched(ENDLESS);
  await Promise.all([all, pattern, clock, run].map((watcher) => watcher.until(hasRows)));

  await worker.kill('SIGKILL');
  await worker.close();
  worker = await spawnWorker({ stores, env });
  expect((await run.ended()).error.code).toBe('ENGINE_LOST');
  expect(ends(await api.events(run.ticket.id))).toHaveLength(1);

  const seen = column(all).length;
  await all.until(() => column(all).length > seen, { timeoutMs: 200_000 });
  const copy = await room.watch(await room.add(preset('Small, then large')));
  const last = await room.flow(300);
  await all.until(() => column(all).length >= last);
  expect(column(all)).toEqual(range(1, last));

  const planted = range(96, last - 3, 120);
  for (const watcher of [pattern, copy]) {
    await watcher.until(() => column(watcher).length >= planted.length);
    expect(column(watcher, 3).slice(0, planted.length)).toEqual(planted);
    expect(watcher.state.notices.filter(({ message }) => message.includes('resumed'))).toEqual([]);
  }
  await clock.until(({ notices }) =>
    notices.some(({ message }) => message.includes('depends on the clock')),
  );
}, 300_000);

test('after a restart with Redis emptied and no worker, a shared link still shows its run', async () => {
  const fiddle = { query: "SELECT 'kept'" };
  const original = await api.runFiddle(fiddle);
  const { shortCode } = (await api.post('/api/fiddles', { ...fiddle, runId: original.id })).body;

  const open = await startWatched(ENDLESS);
  await open.until(hasRows);
  await worker.close();
  expect((await open.ended()).stopReason).toBe('shutdown');
  await server.close();
  const connection = await connectRedis(stores.redisUrl, () => {});
  await connection.redis.flushall();
  await connection.close();
  server = await spawnServer({ stores, env });
  api = apiClient(server.url);

  const { runId } = (await api.get(`/api/fiddles/${shortCode}`)).body;
  expect(await api.awaitRun(runId)).toEqual(original);
  const replayed = await (await watchRun(runId, { url: server.url })).ended();
  expect(replayed.results[0].changelog).toEqual([{ kind: '+I', values: ['kept'] }]);
  expect(replayed.flinkVersion).toBe(original.flinkVersion);
});
