import { apiClient } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { numbers } from '../runs/sql.fixture';

const api = apiClient();

async function openSession() {
  const path = `/api/sessions/${(await api.post('/api/sessions')).body.sessionId}`;
  return {
    path,
    execute: (sql, mode) => api.post(`${path}/execute`, { sql, mode }),
    tables: async () => (await api.get(`${path}/tables`)).body.tables,
  };
}

test('tables, views and inserted rows carry over between calls and across modes', async () => {
  const { execute, tables } = await openSession();
  expect((await execute('CREATE TABLE t (k STRING, n INT) -- no semicolon')).body).toMatchObject({
    columns: [],
    rowCount: 0,
  });
  await execute(
    "INSERT INTO t VALUES ('a', 1), ('b', 2); CREATE VIEW big AS SELECT * FROM t WHERE n > 1;",
    'STREAMING',
  );
  // Streaming mode would refuse this sort, so it has to be replayed in the mode that it ran in.
  const sorted = await execute(
    "INSERT INTO t SELECT * FROM (VALUES ('d', 4), ('c', 3)) AS v (k, n) ORDER BY n",
    'BATCH',
  );
  expect(sorted.body.error).toBeUndefined();

  expect((await execute('SELECT k, n FROM big ORDER BY n', 'batch')).body).toEqual({
    columns: ['k', 'n'],
    columnTypes: ['STRING', 'INT'],
    rows: [
      ['b', 2],
      ['c', 3],
      ['d', 4],
    ],
    rowKinds: ['+I', '+I', '+I'],
    rowCount: 3,
    executionTimeMs: expect.any(Number),
    truncated: false,
  });
  const { rows, rowKinds } = (await execute('SELECT SUM(n) FROM t', 'streaming')).body;
  expect([rowKinds.at(-1), rows.at(-1)]).toEqual(['+U', [10]]);

  const columns = [
    { name: 'k', type: 'STRING' },
    { name: 'n', type: 'INT' },
  ];
  expect(await tables()).toEqual(
    expect.arrayContaining([
      { name: 't', columns },
      { name: 'big', columns },
    ]),
  );
  await execute('DROP VIEW big');
  expect(await tables()).toEqual([{ name: 't', columns }]);
});

test('a failing statement is refused with its place, and only those before it stay', async () => {
  const { execute, tables } = await openSession();
  const failed = await execute(
    'CREATE TABLE a (n INT);\nSELECT nope FROM a;\nCREATE TABLE b (n INT);',
  );
  expect([failed.status, failed.body.code, failed.body.line]).toEqual([400, 'SQL_ERROR', 2]);
  expect((await execute('CREATE TABLE a (n INT)')).status).toBe(400);
  expect((await execute("CREATE FUNCTION f AS 'some.Class'")).status).toBe(403);
  expect((await tables()).map(({ name }) => name)).toEqual(['a']);
  expect((await execute('SELECT 1')).body.rows).toEqual([[1]]);
});

test('an answer is cut at 1,000 rows, but what is inserted is not', async () => {
  const { execute } = await openSession();
  await execute(`${numbers(1500)} CREATE TABLE copy (n INT);`);
  expect((await execute('SELECT * FROM numbers')).body).toMatchObject({
    rowCount: 1000,
    truncated: true,
  });
  expect((await execute('SELECT * FROM numbers WHERE n <= 1000')).body).toMatchObject({
    rowCount: 1000,
    truncated: false,
  });
  await execute('INSERT INTO copy SELECT * FROM numbers');
  expect((await execute('SELECT COUNT(*) FROM copy', 'batch')).body.rows).toEqual([[1500]]);
});

test('calls that race to declare one table leave the session sound', async () => {
  const { execute } = await openSession();
  const answers = await Promise.all([1, 2, 3].map(() => execute('CREATE TABLE once (n INT)')));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 400, 400]);
  expect((await execute('SHOW TABLES')).body.rows).toEqual([['once']]);
});

test('sessions do not see each other, and a deleted one is gone', async () => {
  const [mine, theirs] = await Promise.all([openSession(), openSession()]);
  await mine.execute('CREATE TABLE secret (n INT)');
  expect((await theirs.execute('SELECT * FROM secret')).status).toBe(400);
  expect((await api.delete(mine.path)).status).toBe(204);
  expect((await mine.execute('SELECT 1')).status).toBe(404);
  expect((await api.delete(mine.path)).status).toBe(404);
});
