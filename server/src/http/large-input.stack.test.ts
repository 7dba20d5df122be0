import { apiClient } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { createRoom, join } from '../rooms/room-client.fixture';

const api = apiClient();
const refusal = ({ status, body }) => [status, body.error];

test('what costs by the item or the token is refused before it is read', async () => {
  const data = Object.fromEntries(Array.from({ length: 100_001 }, (_, n) => [n.toString(36), '']));
  expect(refusal(await api.post('/api/runs', { query: '', data }))).toEqual([
    413,
    'The request has more than 100,000 fields and items.',
  ]);
  const exercise = { title: 'A', prompt: '', solution: 'SELECT 1', starter: ';'.repeat(100_001) };
  expect(refusal(await api.post('/api/exercises', exercise))).toEqual([
    413,
    'The query has 100,001 characters; the limit is 100,000.',
  ]);
});

test('a long lesson is read, and read again when it is opened', async () => {
  const markdown = `# Long\n\n## Page\n\n|a|b|\n|-|-|\n${'|1|2|\n'.repeat(5000)}`;
  const { id } = (await api.post('/api/lessons', { markdown })).body;
  const views = await Promise.all([1, 2].map(() => api.get(`/api/lessons/${id}`)));
  expect(views.map(({ body }) => body.pages[0].html.match(/<td>/g).length)).toEqual([1e4, 1e4]);
});

test('SQL too long for any request is masked in a room, and in the version that keeps it', async () => {
  const { id, editToken: token } = await createRoom();
  const path = `/api/rooms/${id}`;
  await api.post(`${path}/versions`, { query: 'SELECT 1' }, { token });
  const editor = await join(id, token);
  const sql = (password) => `SET 'password' = '${password}';\n`.repeat(5000);
  editor.query.insert(0, sql('hunter2'));
  await editor.saved();
  await api.post(`${path}/versions/1/restore`, {}, { token });
  await editor.shows('SELECT 1');
  editor.document.setText('query', sql('hunter3'));
  await editor.saved();

  expect((await api.delete(`${path}/secrets`, { token })).status).toBe(204);
  await editor.shows(sql('****'));
  expect((await api.get(`${path}/versions/2`, { token })).body.query).toBe(sql('****'));
});

test('NULLs count towards the size of a run', async () => {
  const run = await api.runFiddle({
    schema: `CREATE TABLE n (s STRING) WITH ('connector' = 'datagen', 'number-of-rows' = '100000',
      'rows-per-second' = '1000000', 'fields.s.null-rate' = '1')`,
    query: `SELECT ${Array.from({ length: 100 }, (_, n) => `s AS c${n}`).join()} FROM n`,
  });
  expect(run.stopReason).toBe('bytes');
  expect(JSON.stringify(run.results[0].changelog).length / 2 ** 20).toBeCloseTo(32, 0);
});
