import { DEFAULT_LIMITS } from '@streamfiddle/core/limits';
import { runRequestSchema } from '@streamfiddle/core/runs';
import { connectRedis } from '@streamfiddle/db/redis';
import { createOpenRuns, createRunClaims, createRunQueue } from '@streamfiddle/db/runs';
import { repeat } from '@streamfiddle/db/timers';
import { createWorkerRoster } from '@streamfiddle/db/workers';
import { apiClient, isolatedStores, spawnServer, until, watchRun } from '@streamfiddle/testing';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { createRunTaker } from './run-taker';
import { scriptedExecutor } from './scripted-executor.fixture';

const PLACES = 2;
let stores, connection, redis, queue, taker, heartbeat;
let submitted = [];

beforeAll(async () => {
  stores = await isolatedStores();
  connection = await connectRedis(stores.redisUrl, () => {});
  ({ redis } = connection);
  queue = createRunQueue(redis, 'runs');
  // A worker counts as alive while it listens for calls and reports.
  await connection.channels.subscribe('worker:own', { message() {}, resumed() {} });
  const report = () =>
    createWorkerRoster(redis).report({ id: 'own', flinkVersion: '', ready: true });
  taker = createRunTaker({
    redisUrl: stores.redisUrl,
    limits: { ...DEFAULT_LIMITS, openRunsPerWorker: PLACES },
    executor: scriptedExecutor(),
    claims: createRunClaims(redis, 'own'),
    archive: { store: async () => {} },
    logger: { info() {}, warn() {} },
  });
  heartbeat = repeat(
    100,
    () => Promise.all([report(), taker.review()]),
    () => {},
  );
  await taker.setTaking(true);
});
afterEach(async () => {
  for (const id of submitted) await createOpenRuns(redis).stop(id, 'user');
  await until(async () => (await statesOf(submitted)).every((state) => state === 'ended'));
  submitted = [];
});
afterAll(async () => {
  heartbeat.stop();
  await Promise.all([taker.close(), queue.close()]);
  await connection.close();
  await stores.close();
});

const statesOf = (ids) => Promise.all(ids.map((id) => redis.hget(`run:${id}`, 'state')));
const reaches = (id, state) => until(async () => (await statesOf([id]))[0] === state);

/** Each run is another person's. */
async function submit(query, { first = false, hidden = false } = {}) {
  const id = crypto.randomUUID();
  const record = { id, private: hidden, fiddleDigest: '', resultKey: null };
  const request = runRequestSchema.parse({ query, keepOpen: true });
  const { priority } = await createOpenRuns(redis).create({ record, request, owner: id, first });
  await queue.add(id, { priority });
  submitted.push(id);
  return id;
}

async function start(query, count) {
  const ids = [];
  while (ids.length < count) {
    ids.push(await submit(query));
    await reaches(ids.at(-1), 'running');
  }
  return ids;
}

test('idle runs hold no place, and only when too many are open does the idlest give way', async () => {
  const resting = await start('open', PLACES);
  await reaches(await submit('short'), 'ended');
  expect(await statesOf(resting)).toEqual(['running', 'running']);

  const more = await start('open', PLACES);
  await reaches(await submit('short'), 'ended');
  await reaches(resting[0], 'ended');
  expect(await statesOf([resting[1], ...more])).toEqual(['running', 'running', 'running']);
  expect(JSON.stringify(await redis.xrange(`run:${resting[0]}:log`, '-', '+'))).toContain(
    'had waited longest for an event',
  );
});

test('a check and a trainer get past runs that are at work, and stop none', async () => {
  const working = await start('endless', PLACES);
  const other = await submit('short');
  await reaches(await submit('short', { hidden: true }), 'ended');
  await reaches(await submit('endless', { first: true }), 'running');
  expect(await statesOf([...working, other])).toEqual(['running', 'running', 'queued']);
});

test('a run ends for its viewers while storage is full, and the log then gets that end', async () => {
  const server = await spawnServer({ stores });
  onTestFinished(server.close);
  const api = apiClient(server.url);
  const { id } = await api.startRun({ query: 'open', keepOpen: true });
  const viewer = await watchRun(id, { url: server.url });
  onTestFinished(() => viewer.close());
  await viewer.until(({ jobs }) => jobs.length > 0);

  // Redis then refuses every write, as it does on a full disk.
  await redis.config('SET', 'maxmemory', '1');
  const refused = await api.post('/api/runs', { query: 'SELECT 1' });
  expect([refused.status, refused.body.code]).toEqual([503, 'STORAGE_FULL']);
  const { status, error, seq } = await viewer.ended();
  expect([status, error.message]).toEqual(['failed', expect.stringContaining('storage is full')]);
  expect((await api.get(`/api/runs/${id}`)).body).toMatchObject({ status, error, seq });

  await redis.config('SET', 'maxmemory', '0');
  await until(async () => (await statesOf([id]))[0] !== 'running');
  expect((await api.get(`/api/runs/${id}`)).body).toMatchObject({ status, error, seq });
});
