import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { createFiddleStore } from '@streamfiddle/db/fiddles';
import { connectPostgres } from '@streamfiddle/db/postgres';
import { apiClient, sharedStack, watchRun } from '@streamfiddle/testing';
import { expect, onTestFinished, test } from 'vitest';
import { ENDLESS, unique } from '../runs/sql.fixture';
import { fiddleDigest } from './fiddle-digest';
import { claimShortCode } from './fiddles';
import { takeDownFiddle } from './take-down';

const api = apiClient();
const save = (fiddle) => api.post('/api/fiddles', fiddle);

test('equal content has one code, however the request spells it', async () => {
  const query = unique('SELECT 1');
  const [first, same, other] = await Promise.all([
    save({ query, data: { a: 'x', b: 'y' } }),
    save({ data: { b: 'y', a: 'x' }, mode: 'Streaming', schema: '', keepOpen: false, query }),
    save({ query, data: { a: 'x', b: 'y' }, mode: 'batch' }),
  ]);
  expect([first.status, same.status]).toEqual([201, 201]);
  expect(same.body.shortCode).toBe(first.body.shortCode);
  expect(other.body.shortCode).not.toBe(first.body.shortCode);
});

test('a code never changes between releases', async () => {
  expect((await save({ query: 'SELECT 1' })).body.shortCode).toBe('huuw5ba3k5fj');
});

test('any text comes back exactly', async () => {
  const fiddle = {
    schema: 'a\r\nb\u0000',
    query: unique("SELECT '雪 café 🙂 \ud83d'"),
    data: { '<t>': '"",\n' },
  };
  const { shortCode } = (await save(fiddle)).body;
  expect((await api.get(`/api/fiddles/${shortCode}`)).body).toEqual({
    shortCode,
    mode: 'streaming',
    keepOpen: false,
    ...fiddle,
  });
  expect((await api.get('/api/fiddles/no%00ne')).status).toBe(404);
});

test("a fiddle whose digest collides gets a longer code, and never another's text", async () => {
  const postgres = await connectPostgres(sharedStack().databaseUrl);
  onTestFinished(() => postgres.close());
  const store = createFiddleStore(postgres.db);
  const [one, two] = [1, 2].map((n) => fiddleSchema.parse({ query: unique(`SELECT ${n}`) }));
  const digest = fiddleDigest(one);

  const short = await claimShortCode(store, digest, one);
  const longer = await claimShortCode(store, digest, two);
  expect(longer).toHaveLength(short.length + 1);
  expect(await claimShortCode(store, digest, two)).toBe(longer);
  expect((await api.get(`/api/fiddles/${short}`)).body.query).toBe(one.query);
  expect((await api.get(`/api/fiddles/${longer}`)).body.query).toBe(two.query);
});

test('the first recording stays, later ones get their own link, and no other run is taken', async () => {
  const fiddle = { query: unique('SELECT UUID()') };
  const [first, second, foreign] = await Promise.all([
    api.runFiddle(fiddle),
    api.runFiddle(fiddle),
    api.runFiddle({ query: 'SELECT 2' }),
  ]);
  const { shortCode, runId } = (await save({ ...fiddle, runId: first.id })).body;
  expect(runId).toBe(first.id);
  expect((await save({ ...fiddle, runId: second.id })).body).toMatchObject({
    shortCode,
    runId: second.id,
  });
  expect((await save({ ...fiddle, runId: foreign.id })).body.code).toBe('NOT_ITS_RUN');
  expect((await save({ ...fiddle, runId: 'unknown' })).status).toBe(404);

  const read = (search) => api.get(`/api/fiddles/${shortCode}${search}`);
  expect((await read('')).body.runId).toBe(first.id);
  expect((await read(`?run=${second.id}`)).body.runId).toBe(second.id);
  expect((await read(`?run=${foreign.id}`)).status).toBe(404);
});

test('a run that is still going is recorded as far as it has come, and goes on', async () => {
  const fiddle = { ...ENDLESS, query: unique(ENDLESS.query) };
  const ticket = await api.startRun(fiddle);
  const watcher = await watchRun(ticket.id);
  const seen = [
    ...(await watcher.until((state) => state.results[0]?.changelog.length)).results[0].changelog,
  ];

  const { runId } = (await save({ ...fiddle, runId: ticket.id })).body;
  const recording = (await api.get(`/api/runs/${runId}`)).body;
  const { changelog } = recording.results[0];
  expect(recording.status).toBe('stopped');
  expect(recording.notices.at(-1).message).toContain('still going');
  expect(changelog.slice(0, seen.length)).toEqual(seen);

  await watcher.until((state) => state.results[0].changelog.length > changelog.length);
  await api.stopRun(ticket);
  await watcher.ended();
  expect((await api.get(`/api/runs/${runId}`)).body).toEqual(recording);
});

test('a fiddle that is taken down is gone, and cannot be saved again', async () => {
  const fiddle = { query: unique('SELECT 3') };
  const { id } = await api.runFiddle(fiddle);
  const { shortCode } = (await save({ ...fiddle, runId: id })).body;
  expect(await takeDownFiddle(sharedStack(), shortCode)).toBe(true);
  expect((await api.get(`/api/fiddles/${shortCode}`)).status).toBe(410);
  expect((await save(fiddle)).status).toBe(410);
  expect(await takeDownFiddle(sharedStack(), 'unknown')).toBe(false);
});
