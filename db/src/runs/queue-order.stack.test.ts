import { runRequestSchema } from '@streamfiddle/core/runs';
import { isolatedStores } from '@streamfiddle/testing';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { connectRedis } from '../redis';
import { createOpenRuns, createRunClaims, createRunLogs } from './index';

let stores, connection, openRuns, logs;

beforeAll(async () => {
  stores = await isolatedStores();
  connection = await connectRedis(stores.redisUrl, () => {});
  openRuns = createOpenRuns(connection.redis);
  logs = createRunLogs(connection.redis, connection.channels);
});
beforeEach(() => connection.redis.flushall());
afterAll(async () => {
  await connection.close();
  await stores.close();
});

function create(id, owner, first = false) {
  const record = {
    id,
    tokenHash: null,
    roomId: null,
    private: false,
    fiddleDigest: '',
    resultKey: null,
  };
  return openRuns.create({
    record,
    request: runRequestSchema.parse({ query: 'SELECT 1' }),
    owner,
    first,
  });
}
const waiting = () => connection.redis.zrange('runs:waiting', 0, -1);
const types = async (id) => (await logs.page(id, 0)).lines.map((line) => JSON.parse(line).type);
const line = (seq, type) => JSON.stringify({ seq, at: 0, type });

test('owners take turns, and the trainer goes first', async () => {
  for (const id of ['a1', 'a2', 'a3', 'b1', 'b2', 'c1']) await create(id, id[0]);
  await create('t1', 't', true);
  expect(await waiting()).toEqual(['t1', 'a1', 'b1', 'c1', 'a2', 'b2', 'a3']);
});

test('a newcomer joins the turn being served, not one that has passed', async () => {
  const claims = createRunClaims(connection.redis, 'w');
  for (const id of ['a1', 'a2', 'a3', 'a4', 'a5']) await create(id, 'a');
  for (const id of ['a1', 'a2', 'a3']) await claims.claim(id, '2');
  for (const id of ['b1', 'b2', 'b3']) await create(id, 'b');
  expect(await waiting()).toEqual(['b1', 'a4', 'b2', 'a5', 'b3']);
});

test('one id makes one run, and one worker gets it', async () => {
  expect((await create('r', 'a')).status).toBe('created');
  expect((await create('r', 'a')).status).toBe('exists');
  const claimed = await Promise.all(
    ['x', 'y'].map((id) => createRunClaims(connection.redis, id).claim('r', '2')),
  );
  expect(claimed.filter(Boolean)).toHaveLength(1);
  expect(await types('r')).toEqual(['started']);
});

test('a log takes each event once, from its worker alone, and nothing after its end', async () => {
  const [owner, other] = ['x', 'y'].map((id) => createRunClaims(connection.redis, id));
  await create('r', 'a');
  await owner.claim('r', '2');
  const notice = { firstSeq: 2, lines: [line(2, 'notice')] };

  expect(await other.append('r', notice)).toBe(false);
  expect(await owner.append('r', notice)).toBe(true);
  expect(await owner.append('r', notice)).toBe(true);
  expect(await owner.append('r', { firstSeq: 4, lines: [line(4, 'notice')] })).toBe(false);
  expect(
    await owner.append('r', { firstSeq: 3, lines: [line(3, 'ended')], end: { repeatable: false } }),
  ).toBe(true);
  expect(await owner.append('r', { firstSeq: 4, lines: [line(4, 'ended')] })).toBe(false);
  await openRuns.stop('r', 'user');
  expect(await types('r')).toEqual(['started', 'notice', 'ended']);
});

test('a run that is stopped in the queue is never started', async () => {
  await create('r', 'a');
  expect(await openRuns.stop('r', 'user')).toEqual({ ended: true, workerId: null });
  expect(await createRunClaims(connection.redis, 'w').claim('r', '2')).toBeUndefined();
  expect(await types('r')).toEqual(['ended']);
  expect(await waiting()).toEqual([]);
});
