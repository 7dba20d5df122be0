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
  expect((await execute("CREATE FUNCTION f AS 'some.Class'; SELECT f()")).status).toBe(403);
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

test('rows of chance and of the clock stay as they were written', async () => {
  const { execute } = await openSession();
  const written = await execute(`
    CREATE TABLE dice (n INT, word STRING) WITH ('connector' = 'datagen', 'number-of-rows' = '2');
    CREATE TABLE thrown AS SELECT n, word, RAND() AS r, CURRENT_TIMESTAMP AS ts, ARRAY[n] AS ns,
      CAST(NULL AS DATE) AS never, '' AS blank, ' a,"b"' AS odd, x'0aff' AS bin FROM dice`);
  expect(written.body.rowCount).toBe(2);
  await execute("SET 'table.local-time-zone' = 'Asia/Tokyo'; DROP TABLE dice");
  const read = await execute('RESET; SELECT * FROM thrown', 'batch');
  expect(read.body.rows).toEqual(written.body.rows);

  const sums = await execute(`CREATE TABLE sums (PRIMARY KEY (k) NOT ENFORCED) AS
    SELECT k, SUM(RAND()) AS total FROM (VALUES 1, 1) AS v (k) GROUP BY k`);
  expect((await execute('TABLE sums', 'batch')).body.rows).toEqual(sums.body.rows.slice(-1));
});

test('rows follow upserts, overwrites and changes to their table', async () => {
  const { execute, tables } = await openSession();
  const read = async (table) => (await execute(`SELECT * FROM ${table}`, 'batch')).body.rows.sort();
  await execute(`CREATE DATABASE d; USE d;
    CREATE TABLE t (k STRING PRIMARY KEY NOT ENFORCED, n BIGINT);
    INSERT INTO t VALUES ('a', 9), ('b', 9)`);
  await execute("INSERT INTO t SELECT k, COUNT(*) FROM (VALUES 'a', 'a') AS v (k) GROUP BY k");
  await execute('ALTER TABLE t ADD tags ARRAY<STRING>; ALTER TABLE t RENAME TO u');
  await execute("INSERT INTO u VALUES ('c', 1, ARRAY['x, y'])");
  expect(await read('(SELECT k, n, tags[1] FROM u)')).toEqual([
    ['a', 2, null],
    ['b', 9, null],
    ['c', 1, 'x, y'],
  ]);
  await execute('DROP TABLE u; CREATE TABLE u (n INT); INSERT INTO u VALUES (1)');
  await execute('INSERT OVERWRITE u VALUES (2)', 'batch');
  await execute('CREATE TEMPORARY TABLE u (n INT); INSERT INTO u VALUES (3)');
  await execute('DROP TEMPORARY TABLE u; USE default_database');
  expect(await read('d.u')).toEqual([[2]]);
  expect((await tables()).map(({ name }) => name)).toEqual(['d.u']);
});

test('a mode that was set serves the calls that name none', async () => {
  const { execute } = await openSession();
  const sum = 'SELECT SUM(n) FROM (VALUES 1, 2) AS v (n)';
  await execute("SET 'execution.runtime-mode' = 'batch'");
  expect((await execute(sum)).body.rowKinds).toEqual(['+I']);
  expect((await execute(sum, 'streaming')).body.rowKinds).toEqual(['+I', '-U', '+U']);
});

test('a query that is cut off costs the statements after it nothing', async () => {
  const { execute, tables } = await openSession();
  const cut = await execute(`${numbers(1500)} SELECT * FROM numbers; CREATE TABLE later (n INT)`);
  expect(cut.body).toMatchObject({ rowCount: 1000, truncated: true });
  expect((await tables()).map(({ name }) => name)).toContain('later');
  const some = 'SELECT * FROM numbers WHERE n <= 600;';
  expect((await execute(some + some)).body).toMatchObject({ rowCount: 600, truncated: false });
});

test('many calls at once all take effect', async () => {
  const { execute, tables } = await openSession();
  const names = Array.from({ length: 14 }, (_, index) => `t${index}`);
  await Promise.all(names.map((name) => execute(`CREATE TABLE ${name} (n INT)`)));
  expect((await tables()).map(({ name }) => name).sort()).toEqual(names.sort());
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

test('a catalog, and what UPDATE, DELETE and TRUNCATE did in it, carry over', async () => {
  const { execute } = await openSession();
  const rowsAfter = async (sql) => {
    expect((await execute(sql, 'batch')).body.error).toBeUndefined();
    return (await execute('SELECT * FROM t', 'streaming')).body.rows;
  };
  await execute(`CREATE CATALOG lake WITH ('type' = 'paimon'); USE CATALOG lake;
    CREATE TABLE t (id INT PRIMARY KEY NOT ENFORCED, n INT); INSERT INTO t VALUES (7, 7)`);
  expect(
    await rowsAfter(`TRUNCATE TABLE t; INSERT INTO t VALUES (1, 1), (2, 2);
      UPDATE t SET n = 9 WHERE id = 1; DELETE FROM t WHERE id = 2`),
  ).toEqual([[1, 9]]);
  expect(await rowsAfter('UPDATE t SET n = n + 1')).toEqual([[1, 10]]);
});

test('rows written to a topic are there for another table on it in a later call', async () => {
  const { execute } = await openSession();
  await execute(`CREATE TABLE w (n INT) WITH ('connector' = 'kafka', 'topic' = 'same', 'format' = 'json');
    CREATE TABLE r LIKE w; INSERT INTO w VALUES (41)`);
  expect((await execute('SELECT * FROM r')).body.rows).toEqual([[41]]);
});
