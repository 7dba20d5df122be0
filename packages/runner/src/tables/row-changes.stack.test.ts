import { apiClient, runFiddle, startRun, TESTED_FLINK, watchRun } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { tablesOf } from '../runs.fixture';

const table = (connector, columns = 'id INT PRIMARY KEY NOT ENFORCED, n INT') =>
  `CREATE TABLE t (${columns}) WITH ('connector' = '${connector}')`;

test('UPDATE and DELETE change a keyed lake table in batch', async () => {
  const tables = await tablesOf({
    mode: 'batch',
    query: `${table('fluss')}; INSERT INTO t VALUES (1, 1), (2, 2);
      UPDATE t SET n = 9 WHERE id = 1; DELETE FROM t WHERE id = 2; SELECT * FROM t`,
  });
  expect(tables).toEqual([[['1', '9']], [['1', '9']]]);
});

test('they work on table data and beside computed columns, and TRUNCATE empties it', async () => {
  const tables = await tablesOf({
    mode: 'batch',
    schema: `${table('paimon', 'id INT PRIMARY KEY NOT ENFORCED, twice AS n * 2, n INT')};
      UPDATE t SET n = n + 10 WHERE twice > 2; DELETE FROM t WHERE n = 12`,
    data: { t: 'id,n\n1,1\n2,2\n3,3' },
    query: 'SELECT * FROM t ORDER BY id; TRUNCATE TABLE t; SELECT COUNT(*) FROM t',
  });
  expect(tables).toEqual([
    [
      ['1', '2', '1'],
      ['3', '26', '13'],
    ],
    [['0']],
  ]);
});

test.each([
  [table('iceberg'), 'DELETE FROM t', /Can't perform delete/],
  [table('hudi'), 'TRUNCATE TABLE t', /TRUNCATE TABLE statement is not supported/],
  [table('paimon', 'n INT'), 'UPDATE t SET n = 1', /needs a PRIMARY KEY/],
  [table('paimon'), 'UPDATE t SET id = 1', /part of the primary key/],
  [table('fluss'), 'DELETE FROM t WHERE n = 1', /whole primary key/],
])('%s refuses %s', async (schema, query, cause) => {
  const run = await runFiddle({ mode: 'batch', strict: true, schema, query });
  expect(run.error.message).toMatch(cause);
});

test('a batch read after an endless write has the rows so far', async () => {
  const ticket = await startRun({
    schema: `CREATE TABLE g (w STRING) WITH ('connector' = 'datagen', 'fields.w.length' = '1', 'rows-per-second' = '50');
      ${table('paimon', 'w STRING PRIMARY KEY NOT ENFORCED, n BIGINT')};
      INSERT INTO t SELECT w, COUNT(*) FROM g GROUP BY w`,
    query: "SET 'execution.runtime-mode' = 'batch'; SELECT * FROM t",
  });
  // It may find only one row, so no limit on rows would surely end the run.
  const watcher = await watchRun(ticket.id);
  await watcher.until(({ results }) => results.at(-1)?.table.size > 0);
  await apiClient().stopRun(ticket);
  const { results, notices } = await watcher.ended();
  expect(results.at(-1).sink).toBeNull();
  expect(notices.map(({ message }) => message).join()).toContain('t is still being written');
});

test('an INSERT that would outlast the run does not hold back the statements below it', async () => {
  const run = await runFiddle({
    schema: `CREATE TABLE g (id INT, n INT) WITH ('connector' = 'datagen', 'number-of-rows' = '100000', 'rows-per-second' = '10');
      ${table('fluss')}; INSERT INTO t SELECT * FROM g`,
    query: 'SELECT * FROM t',
    limits: { rows: 1 },
  });
  expect(run.results.at(-1).table).toHaveLength(1);
});

test('a script for an earlier Flink runs without ON CONFLICT, and says so', async () => {
  const request = { schema: table('hudi'), query: 'INSERT INTO t VALUES (1, 1), (1, 2)' };
  const run = await runFiddle(request);
  expect(run.results[0].table).toEqual([['1', '2']]);
  const refusal = run.notices.find(({ unlike }) => unlike?.kind === 'refusal');
  if (TESTED_FLINK === '1.20') return expect(refusal).toBeUndefined();
  const { fix, message } = refusal;
  expect(message).toContain('ON CONFLICT');
  expect((await runFiddle({ ...request, strict: true })).status).toBe('failed');
  const query = fix.edits[0].insert + request.query;
  expect((await runFiddle({ ...request, query, strict: true })).status).toBe('finished');
});

test.each([
  ['+I,1,5\n+U,1,7', '12', true],
  ['+I,1,5\n-U,1,5\n+U,1,7', '7', false],
])('an update that lacks its -U is named: %j', async (rows, total, named) => {
  const run = await runFiddle({
    schema: `CREATE TABLE stock (id INT, qty INT) WITH ('connector' = 'kafka', 'topic' = 'stock',
      'properties.bootstrap.servers' = 'broker:9092', 'scan.startup.mode' = 'earliest-offset', 'format' = 'debezium-json')`,
    data: { stock: `_kind,id,qty\n${rows}` },
    query: 'SELECT SUM(qty) FROM stock',
    trace: true,
  });
  expect(run.results[0].table).toEqual([[total]]);
  expect(run.notices.some(({ message }) => /Row 2 of stock .* no -U/.test(message))).toBe(named);
});
