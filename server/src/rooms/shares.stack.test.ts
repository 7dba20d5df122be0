import { once } from 'node:events';
import { apiClient, isolatedStores, spawnServer, until } from '@streamfiddle/testing';
import postgres from 'postgres';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { connectRaw, createRoom, followRoom, join } from './room-client.fixture';

const env = {
  STREAMFIDDLE_STORED_MEGABYTES_PER_DAY: '1',
  STREAMFIDDLE_SOCKETS_PER_ROOM: '2',
  STREAMFIDDLE_TRUST_PROXY: 'true',
};
let stores, server, api;

beforeAll(async () => {
  stores = await isolatedStores();
  server = await spawnServer({ stores, env });
  api = apiClient(server.url);
});
afterAll(async () => {
  await server?.close();
  await stores?.close();
});

test('editors get into a room that is full of viewers', async () => {
  const { id, viewToken, editToken } = await createRoom({}, server.url);
  const answers = [];
  await join(id, viewToken, server.url);
  for (const token of [viewToken, viewToken, editToken])
    answers.push((await followRoom(id, token, server.url)).answer.code);
  await join(id, editToken, server.url);
  expect(answers).toEqual([undefined, 'ROOM_FULL', undefined]);
  expect(await (await connectRaw(id, editToken, server.url)).closed).toBe(4503);
});

test('an address stores its share, by any way, and others are not affected', async () => {
  const fiddle = { query: '', data: { t: 'x'.repeat(400_000) } };
  const tooLong = { ...fiddle, query: 'x'.repeat(100_001) };
  expect((await api.post('/api/fiddles', tooLong)).status).toBe(413);
  const { id, editToken: token } = await createRoom(fiddle, server.url);
  expect((await api.post('/api/fiddles', fiddle)).status).toBe(201);

  for (const [path, body] of [
    ['/api/rooms', fiddle],
    ['/api/links', fiddle],
    ['/api/lessons', { markdown: fiddle.data.t }],
    [`/api/rooms/${id}/runs`, {}],
  ]) {
    const refused = await api.post(path, body, { token });
    expect([path, refused.status, refused.body.code]).toEqual([path, 429, 'STORAGE_QUOTA']);
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(3600);
  }
  const headers = { 'x-forwarded-for': '192.0.2.1' };
  expect((await api.post('/api/rooms', fiddle, { headers })).status).toBe(201);

  const editor = await join(id, token, server.url);
  editor.query.insert(0, 'SELECT 1');
  await editor.saved();
  const closed = once(editor.provider.ws, 'close');
  editor.query.insert(0, fiddle.data.t);
  expect(String((await closed)[1])).toContain('may store 1 MB a day');
  expect((await api.get(`/api/rooms/${id}`, { token })).body.query).toBe('SELECT 1');
});

test('a room that nobody returns to is deleted, but only if the operator says so', async () => {
  const sql = postgres(stores.databaseUrl, { max: 1 });
  onTestFinished(() => sql.end());
  const [left, read, entered] = await Promise.all([1, 2, 3].map(() => createRoom({}, server.url)));
  const open = ({ id, viewToken }) => api.get(`/api/rooms/${id}`, { token: viewToken });
  await api.post(
    `/api/rooms/${left.id}/versions`,
    { query: 'SELECT 1' },
    { token: left.editToken },
  );
  await sql`update rooms set visited_at = now() - interval '31 days'`;
  const unvisited = async () =>
    (await sql`select id from rooms where visited_at < now() - interval '1 day'`).map(
      ({ id }) => id,
    );

  await open(read);
  await open({ ...left, viewToken: 'wrong' });
  await join(entered.id, entered.viewToken, server.url);
  await until(async () => !(await unvisited()).includes(entered.id));
  expect(await unvisited()).toContain(left.id);

  const expiring = await spawnServer({ stores, env: { STREAMFIDDLE_ROOM_RETENTION_DAYS: '30' } });
  onTestFinished(expiring.close);
  await until(async () => (await unvisited()).length === 0);
  const answers = await Promise.all([left, read, entered].map(open));
  expect(answers.map(({ status }) => status)).toEqual([404, 200, 200]);
});
