import { connectRedis } from '@streamfiddle/db/redis';
import { RuleDrafts } from '@streamfiddle/document';
import { apiClient, sharedStack, until } from '@streamfiddle/testing';
import { expect, onTestFinished, test } from 'vitest';
import { join } from '../rooms/room-client.fixture';
import { column, openLiveRoom, type LiveRoom } from './live-room.fixture';

const api = apiClient();
const CLICKS = 'CREATE TABLE clicks (n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts);';
const DATA = { clicks: 'n,ts\n' };
const PER_TEN_SECONDS = `SELECT COUNT(*) FROM TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '10' SECOND)
  GROUP BY window_start, window_end`;

const get = async (room: LiveRoom, rest: string) =>
  (await api.get(room.path + rest, { token: room.editToken })).body;
const send = (room: LiveRoom, n: number, ts = `2024-01-01 10:00:${String(n).padStart(2, '0')}`) =>
  room.call('post', '/stream/events', { values: [n, ts] });

async function expectRows(room: LiveRoom, rule, expected: number[]) {
  const watcher = await room.watch(rule);
  await watcher.until(() => column(watcher).length >= expected.length);
  expect(column(watcher)).toEqual(expected);
  return watcher;
}

async function addColumn(room: LiveRoom) {
  const editor = await join(room.id, room.editToken);
  editor.document.setText('schema', CLICKS.replace('n INT,', 'n INT, twice AS n * 2,'));
  await until(async () => (await get(room, '')).schema.includes('twice'));
}

test('a save that would restart the stream can be refused, and once made can be undone whole', async () => {
  const room = await openLiveRoom({ schema: CLICKS, query: '', data: DATA });
  const all = await room.add('SELECT n FROM clicks');
  await send(room, 1);
  const later = await room.add('SELECT -n FROM clicks', 'now');
  await send(room, 2);
  const watcher = await expectRows(room, all, [1, 2]);
  await expectRows(room, later, [-2]);
  await room.call('post', '/alerts/clear');
  const before = await room.rules();
  await addColumn(room);

  const sql = 'SELECT twice FROM clicks';
  for (const [method, path, body] of [
    ['put', `/rules/${later.id}`, { sql }],
    ['post', '/rules', { name: 'New', sql }],
    ['put', '/stream', { table: 'clicks' }],
  ]) {
    const refused = await room.call(method, path, { ...body, keepStream: true });
    expect([refused.status, refused.body.code]).toEqual([409, 'WOULD_RESTART']);
  }
  expect(await room.rules()).toEqual(before);
  expect(await room.stream()).toMatchObject({ emitted: 2, sentEvents: 2, restart: null });

  await room.call('put', `/rules/${later.id}`, { sql, by: 'Ana' });
  expect((await watcher.ended()).status).toBe('stopped');
  const { restart, emitted } = await room.stream();
  expect([emitted, restart.by, restart.reason]).toEqual([0, 'Ana', 'changed']);
  expect(await get(room, '/stream/past')).toMatchObject([{ id: restart.replaced, sentEvents: 2 }]);
  await send(room, 30);

  const undo = () => room.call('post', `/stream/past/${restart.replaced}/restore`, { by: 'Ben' });
  const lock = (locked) => api.put(`${room.path}/lock`, { locked }, { token: room.hostToken });
  await lock(true);
  const locked = [await undo(), await room.call('post', '/stream/restart')];
  expect(locked.map(({ body }) => body.code)).toEqual(['ROOM_LOCKED', 'ROOM_LOCKED']);
  await lock(false);

  const [{ body: restored }] = await Promise.all([undo(), undo(), room.rules()]);
  expect(restored).toMatchObject({ emitted: 2, restart: { by: 'Ben', reason: 'restored' } });
  const after = await room.rules();
  const kept = ({ id, sql, firstEvent, count, clearedSeq }) => [
    id,
    sql,
    firstEvent,
    count,
    clearedSeq,
  ];
  expect(after.map(kept)).toEqual(before.map(kept));
  await send(room, 3);
  await expectRows(room, after[0], [1, 2, 3]);
  await expectRows(room, after[1], [-2, -3]);
  expect((await room.rules())[0]).toMatchObject({ count: 3, uncleared: 1, doubts: [] });
  expect(await get(room, '/stream/past')).toMatchObject([{ sentEvents: 1 }]);
  expect(await get(room, '/deleted-rules')).toMatchObject([{ sql }]);
});

test('a fork has the stream, its sent events and its rules, even if the table has changed since', async () => {
  const room = await openLiveRoom({ schema: CLICKS, query: '', data: DATA });
  await send(room, 1);
  await room.add('SELECT n FROM clicks', 'now');
  await send(room, 2);
  await addColumn(room);

  const fork = await openLiveRoom(
    { ...(await get(room, '')), forkOf: room.id },
    undefined,
    room.viewToken,
  );
  await send(fork, 3);
  await expectRows(fork, (await fork.rules())[0], [2, 3]);
  expect(await fork.stream()).toMatchObject({ emitted: 3, restart: null });
  expect((await room.stream()).emitted).toBe(2);
});

test("a rule's draft is begun once, follows a save that nobody's edits are in the way of, and outlives the rule", async () => {
  const room = await openLiveRoom({ schema: CLICKS, query: '', data: DATA });
  const rule = await room.add('SELECT n FROM clicks');
  const path = `/rules/${rule.id}`;
  await Promise.all([1, 2].map(() => room.call('post', `${path}/draft`)));
  const drafts = new RuleDrafts((await join(room.id, room.editToken)).document.doc);
  const draft = await until(() => drafts.text(rule.id));
  expect(draft.toJSON()).toBe(rule.sql);

  await room.call('put', path, { sql: 'SELECT ts FROM clicks' });
  await until(() => draft.toJSON() === 'SELECT ts FROM clicks');
  draft.insert(draft.length, " /*+ OPTIONS('password' = 'S3cret') */");
  await until(async () => (await get(room, '/secrets')).length);
  await room.call('put', path, { sql: 'SELECT 1 FROM clicks' });

  await room.remove(rule);
  expect(await get(room, '/deleted-rules')).toMatchObject([
    { name: 'A rule (unsaved edits)', sql: expect.stringMatching(/^SELECT ts.*S3cret/) },
    { name: 'A rule', sql: 'SELECT 1 FROM clicks', from: 'start' },
  ]);
  await until(() => !drafts.text(rule.id));
});

test('masking reaches deleted rules and past streams', async () => {
  const room = await openLiveRoom({ schema: CLICKS, query: '', data: DATA });
  const rule = await room.add("SELECT n FROM clicks /*+ OPTIONS('password' = 'S3cret') */");
  const { restart } = (await room.call('post', '/stream/restart')).body;
  await room.remove(rule);
  expect(await get(room, '/secrets')).toEqual([{ option: 'password', rule: 'A rule' }]);

  await api.delete(`${room.path}/secrets`, { token: room.editToken });
  await room.call('post', `/stream/past/${restart.replaced}/restore`);
  const texts = [...(await room.rules()), ...(await get(room, '/deleted-rules'))];
  expect(texts).toHaveLength(2);
  expect(JSON.stringify(texts)).not.toContain('S3cret');
});

test('a request that is sent again with its key has one effect', async () => {
  const room = await openLiveRoom({ schema: CLICKS, query: '', data: DATA });
  async function twice(path, body, token = room.editToken) {
    const options = { token, headers: { 'idempotency-key': crypto.randomUUID() } };
    const [first, second] = await Promise.all([1, 2].map(() => api.post(path, body, options)));
    expect(first.status).toBeLessThan(300);
    expect([second.status, second.body]).toEqual([first.status, first.body]);
    return first.body;
  }
  const values = [1, '2024-01-01 10:00:00'];
  await twice(`${room.path}/rules`, { name: 'Once', sql: 'SELECT n FROM clicks' });
  await twice(`${room.path}/stream/events`, { values });
  expect([(await room.rules()).length, (await room.stream()).emitted]).toEqual([1, 1]);

  const run = await twice('/api/runs', {
    schema: CLICKS,
    query: 'TABLE clicks',
    data: DATA,
    keepOpen: true,
  });
  await twice(`/api/runs/${run.id}/input`, { table: 'clicks', values }, run.token);
  await api.stopRun(run);
  expect((await api.awaitRun(run.id)).results[0].table).toHaveLength(1);
});

test('a rule whose events come late says so, until the stream is restarted', async () => {
  const room = await openLiveRoom({ schema: CLICKS, query: '', data: DATA });
  await room.add(PER_TEN_SECONDS);
  await send(room, 1, '2030-01-01 00:00:00');
  await send(room, 2);
  const [{ doubts }] = await until(async () => {
    const rules = await room.rules();
    return rules[0].doubts.length > 0 && rules;
  });
  expect(doubts).toEqual([{ kind: 'late', message: expect.stringContaining('2030-01-01') }]);
  await room.call('post', '/stream/restart');
  expect((await room.rules())[0].doubts).toEqual([]);
});

test('a rule says so when it resumes without its state, and when Redis has lost its stream', async () => {
  const room = await openLiveRoom({ schema: CLICKS, query: '', data: DATA });
  const rule = await room.add('SELECT n FROM clicks WHERE RAND() < 2');
  await send(room, 1);
  await expectRows(room, rule, [1]);
  await until(async () => (await room.rules())[0].lag === 0);
  const kinds = async () => (await room.rules())[0].doubts.map(({ kind }) => kind).join();

  const { restart } = (await room.call('post', '/stream/restart')).body;
  await room.call('post', `/stream/past/${restart.replaced}/restore`);
  await until(async () => (await kinds()) === 'resumed');

  const { redis, close } = await connectRedis(sharedStack().redisUrl, () => undefined);
  onTestFinished(close);
  await redis.del(`stream:${room.id}`, `stream:${room.id}:sent`);
  expect(await kinds()).toBe('lost');
  expect((await room.stream()).restart).toMatchObject({ reason: 'lost', replaced: null });
  await room.call('post', '/alerts/clear');
  expect(await kinds()).toBe('');
});

test('an event is refused if Flink computes no time for it', async () => {
  const schema = 'CREATE TABLE t (`at` STRING, ts AS TO_TIMESTAMP(`at`), WATERMARK FOR ts AS ts)';
  const room = await openLiveRoom({ schema, query: '', data: { t: 'at\n' } });
  const sendAt = (at) => room.call('post', '/stream/events', { values: { at } });
  expect((await sendAt('yesterday')).body).toMatchObject({
    code: 'DATA_ERROR',
    error: expect.stringContaining('event time cannot be NULL'),
  });
  expect((await sendAt('2024-01-01 10:00:00')).body.number).toBe(1);
});
