import { isolatedStores, until } from '@streamfiddle/testing';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { createRoomBus, createRoomOccupancy } from '../rooms';
import { createLiveStreams, createRuleRuns } from '../rules';
import { createOpenRuns, createRunClaims, createRunLogs, createRunQueue } from '../runs';
import { readRunTally, tallyRun } from '../runs/run-tally';
import { createSessionStore } from '../sessions';
import { answerWorkerCalls, createWorkerCaller, createWorkerRoster } from '../workers';
import { connectRedis } from './connection';
import { startLossyProxy } from './lossy-proxy.fixture';

const REQUEST = { schema: '', query: 'SELECT 1', data: {} };
const OUTCOME = { status: 'finished', stopReason: null, error: null, repeatable: true };
const STREAM = { source: {}, length: null, checked: '', running: false, eventsPerSecond: 1 };
const recordOf = (id) => ({ id, tokenHash: null, roomId: null, private: false, resultKey: null });
const runOf = (id) => ({ record: recordOf(id), request: REQUEST, owner: 'ana', first: false });

let stores, proxy, lossy, direct, redis, losingReply;

beforeAll(async () => {
  stores = await isolatedStores();
  proxy = await startLossyProxy(stores.redisUrl);
  lossy = await connectRedis(proxy.url, () => undefined);
  direct = await connectRedis(stores.redisUrl, () => undefined);
  ({ redis } = lossy);
  ({ losingReply } = proxy);
});
beforeEach(() => direct.redis.flushall());
afterAll(async () => {
  await Promise.all([lossy.close(), direct.close()]);
  await proxy.close();
  await stores.close();
});

async function eventTypes(id) {
  const { lines } = await createRunLogs(direct.redis, direct.channels).page(id, 0);
  return lines.map((line) => JSON.parse(line).type);
}

test('ioredis does send a command again when its reply is lost', async () => {
  expect(await losingReply(() => redis.incr('n'))).toBe(2);
});

test('a sent event enters once, and a stream is replaced and restored once', async () => {
  const streams = createLiveStreams(redis, 60);
  await streams.create('room', { ...STREAM, epoch: 'first' });
  expect(await losingReply(() => streams.send('room', 'first', { 0: 'a' }))).toBe(1);
  expect(await streams.wake('room')).toMatchObject({ emitted: 1, sentEvents: 1 });

  await losingReply(() => streams.create('room', { ...STREAM, epoch: 'second' }));
  expect(await streams.past('room', 'second')).toBeUndefined();
  expect(await losingReply(() => streams.restore('room', 'first'))).toBe(true);
  expect(await streams.wake('room')).toMatchObject({ epoch: 'first', sentEvents: 1 });
});

test('a run is created, claimed and ended once, and each caller is told that it was', async () => {
  const claims = createRunClaims(redis, 'worker');
  const created = await losingReply(() => createOpenRuns(redis).create(runOf('run')));
  expect(created.status).toBe('created');
  expect(await losingReply(() => claims.claim('run', '2'))).toMatchObject({ request: REQUEST });
  expect(await claims.claim('run', '2')).toBeUndefined();

  const append = (seq, type, end) =>
    claims.append('run', { firstSeq: seq, lines: [JSON.stringify({ seq, type })], end });
  expect(await losingReply(() => append(2, 'rows'))).toBe(true);
  expect(await losingReply(() => append(3, 'ended', { repeatable: true }))).toBe(true);
  expect(await eventTypes('run')).toEqual(['started', 'rows', 'ended']);

  await losingReply(() => tallyRun(redis, { ...OUTCOME, elapsedMs: 5 }));
  expect((await readRunTally(redis)).ended[0]).toMatchObject({ count: 1, elapsedMs: 5 });
});

test('a queued run is stopped or answered once, and has one ticket', async () => {
  const runs = createOpenRuns(redis);
  await Promise.all([runs.create(runOf('a')), runs.create(runOf('b'))]);
  expect(await losingReply(() => runs.stop('a', 'user'))).toEqual({ ended: true, workerId: null });
  expect(await losingReply(() => runs.answer('b', [{ type: 'started' }], OUTCOME))).toBe(true);
  expect(await eventTypes('a')).toEqual(['ended']);
  expect(await eventTypes('b')).toEqual(['started', 'ended']);

  const queue = createRunQueue(redis, 'runs');
  await queue.add('c');
  await losingReply(() => queue.add('d'));
  expect(await redis.llen('bull:runs:wait')).toBe(2);
  await queue.close();
});

test("a rule's run that a worker has claimed meanwhile is not put back in the queue", async () => {
  const ruleRuns = createRuleRuns(redis);
  const live = { roomId: 'room', epoch: 'first', firstEvent: 1 };
  await Promise.all([
    losingReply(() => ruleRuns.create(recordOf('rule'), REQUEST, live)),
    until(() => createRunClaims(direct.redis, 'worker').claim('rule', '2')),
  ]);
  expect(await ruleRuns.progress('rule')).toMatchObject({ state: 'running', seq: 1 });
});

test("a session's change counts as made, so its statement is not run again", async () => {
  const sessions = createSessionStore(redis);
  await losingReply(() => sessions.create('s'));
  const changed = { version: 1, statements: [], tables: [] };
  expect(await losingReply(() => sessions.replace('s', changed))).toBe(true);
  expect(await losingReply(() => sessions.delete('s'))).toBe(true);
});

test("a worker is given a run's input once, and leaves the roster", async () => {
  let inputs = 0;
  const methods = { send: async () => ({ inputs: ++inputs }) };
  const stop = await answerWorkerCalls(direct.channels, 'worker', methods, () => undefined);
  const caller = await createWorkerCaller(lossy.channels);
  const send = () => caller.call('worker', 'send', { runId: 'run', input: {} }, 30_000);
  await losingReply(async () => {
    await send();
    await redis.ping();
  });
  expect(await send()).toEqual({ inputs: 2 });
  caller.close();
  stop();

  const roster = createWorkerRoster(redis);
  await losingReply(() => roster.report({ id: 'worker', flinkVersion: '2', ready: true }));
  await losingReply(() => roster.leave('worker'));
  expect(await roster.list()).toEqual([]);
});

test("a room's lock does not wait for itself, and the first to arrive is told so", async () => {
  const bus = createRoomBus(redis, lossy.channels);
  const expired = async () => /expired_keys:(\d+)/.exec(await direct.redis.info('stats'))[1];
  const before = await expired();
  expect(await losingReply(() => bus.exclusively('room', expired))).toBe(before);
  expect(await losingReply(() => createRoomOccupancy(redis).mark('room'))).toBe(true);
});
