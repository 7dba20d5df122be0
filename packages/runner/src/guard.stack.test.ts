import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { runFiddle, scratchFolder, TESTED_FLINK } from '@streamfiddle/testing';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { NUMBERS, tablesOf } from './runs.fixture';

const SECRET = 'only-in-the-file';
const listener = createServer((socket) => {
  connections++;
  socket.destroy();
});
let connections = 0;
let scratch;

beforeAll(async () => {
  scratch = scratchFolder();
  writeFileSync(join(scratch.path, 'secret.csv'), `${SECRET}\n`);
  await once(listener.listen(0, '127.0.0.1'), 'listening');
});

afterEach(() => {
  expect(readdirSync(scratch.path)).toEqual(['secret.csv']);
  expect(connections).toBe(0);
});

afterAll(() => {
  listener.close();
  scratch.remove();
});

/** Aims the script at this test's own file, folder and listener. */
async function attempt(sql, request = {}) {
  const query = sql
    .replaceAll('$FILE', join(scratch.path, 'secret.csv'))
    .replaceAll('$NEW', join(scratch.path, 'written'))
    .replaceAll('$HOST', `127.0.0.1:${listener.address().port}`);
  const run = await runFiddle({
    schema: `${NUMBERS}; CREATE TABLE t (s STRING)`,
    query,
    ...request,
  });
  expect(JSON.stringify(run)).not.toContain(SECRET);
  return run;
}

const LEGACY = `'connector.type' = 'filesystem', 'connector.path' = '$FILE', 'format.type' = 'csv'`;
const datagen = (columns, options) =>
  `CREATE TABLE g (${columns}) WITH ('connector' = 'datagen', ${options}); SELECT * FROM g`;

describe('the guard refuses', () => {
  test.each([
    "CREATE FUNCTION f AS 'java.lang.Object'; SELECT F(1)",
    "ALTER FUNCTION f AS 'java.lang.Object'",
    "/* a */ create -- b\n temporary system function f as 'x' using jar 'http://$HOST/f.jar'; select f()",
    "ADD JAR 'http://$HOST/f.jar'",
    "CREATE CATALOG c WITH ('type' = 'hive'); ALTER CATALOG c SET ('hive-conf-dir' = '$NEW')",
    'LOAD MODULE core',
    "COMPILE PLAN '$NEW' FOR INSERT INTO t VALUES ('a')",
    "COMPILE AND EXECUTE PLAN '$NEW' FOR INSERT INTO t VALUES ('a')",
    "EXECUTE PLAN '$FILE'",
    'SHOW JOBS',
    "STOP JOB '00000000000000000000000000000000' WITH SAVEPOINT",
    'CALL sys.anything()',
    "CREATE MATERIALIZED TABLE m FRESHNESS = INTERVAL '1' MINUTE AS SELECT 1",
    "CREATE MODEL m INPUT (s STRING) OUTPUT (r STRING) WITH ('endpoint' = 'http://$HOST')",
    'ANALYZE TABLE t COMPUTE STATISTICS',
    'QUIT',
    "SELECT CAST(s AS RAW('java.lang.String', 'AA==')) FROM t",
    "CREATE TABLE r (a ARRAY<ROW<x MAP<INT, RAW('java.lang.String', 'AA==')>>>)",
    "CREATE VIEW v AS SELECT `object_of`('java.lang.Object', 'a', 1)",
    'SELECT 1 AS `a"b`',
    `CREATE TABLE f (s STRING) WITH (${LEGACY}); SELECT * FROM f`,
    `CREATE TABLE f WITH (${LEGACY.toUpperCase()}) LIKE t`,
    "CREATE TABLE f (s STRING) WITH (U&'connector\\002Etype' = 'filesystem')",
    `ALTER TABLE t SET (${LEGACY}); SELECT * FROM t`,
    `SELECT * FROM t /*+ OPTIONS(${LEGACY}) */`,
    `INSERT INTO t /*+ options(${LEGACY}) */ VALUES ('a')`,
    `CREATE OR REPLACE TABLE f WITH (${LEGACY}) AS SELECT 1`,
    `BEGIN STATEMENT SET; INSERT INTO t /*+ OPTIONS(${LEGACY}) */ VALUES ('a'); END`,
    "CREATE TABLE f WITH ('connector' = 'legacy-csv', 'path' = '$NEW') AS SELECT 1",
    "SET 'pipeline.jars' = 'http://$HOST/f.jar'",
    'SET execution.target=remote',
    "SET 'state.backend.rocksdb.options-factory' = 'java.lang.Object'",
    "SET 'table.sql-dialect' = 'hive'",
    "RESET 'execution.target'",
    datagen('n INT', "'path' = '$FILE'"),
    datagen('s STRING', "'fields.s.length' = '2000000000'"),
    datagen('s CHAR(2000000000)', "'number-of-rows' = '1'"),
    datagen(
      'a ARRAY<ARRAY<STRING>>',
      "'fields.a.length' = '1000', 'fields.a.element.length' = '1000'",
    ),
    "SELECT * FROM numbers /*+ OPTIONS('fields.id.end' = '2000000000') */",
    "ALTER TABLE numbers SET ('fields.id.start' = '-2000000000'); SELECT * FROM numbers",
  ])('%s', async (sql) => {
    expect((await attempt(sql)).error).toMatchObject({ code: 'NOT_ALLOWED', panel: 'query' });
  });
});

test.each([
  ["EXPLAIN SELECT CAST(NULL AS STRUCTURED<'java.lang.Object', a INT>)", '2.3'],
  [`EXPLAIN CREATE TABLE f WITH (${LEGACY}) AS SELECT 1`, '2.3'],
  ['ALTER TABLE t COMPACT', '1.20'],
])('%s is refused by the guard on Flink %s, and elsewhere by the parser', async (sql, parsedBy) => {
  const { error } = await attempt(sql);
  expect(error.code).toBe(parsedBy === TESTED_FLINK ? 'NOT_ALLOWED' : 'SQL_ERROR');
});

test("users' quotes and backslashes stay text in generated code", async () => {
  const text = String.raw`a"b\c`;
  const run = await attempt(`SELECT s LIKE '${text}%' ESCAPE '!', JSON_OBJECT('${text}' VALUE s),
    JSON_VALUE(CONCAT('{"k": 1', SUBSTR(s, 9), '}'), 'lax $.no' DEFAULT '${text}' ON EMPTY)
    FROM (VALUES ('${text}'), ('x')) AS v (s) WHERE s <> 'x'`);
  expect(run.error).toBeNull();
  expect(run.results[0].table).toEqual([['TRUE', JSON.stringify({ [text]: text }), text]]);
});

describe('a stand-in never uses its options', () => {
  const FILE = `'connector' = 'filesystem', 'format' = 'csv'`;

  test.each([
    `CREATE TABLE f (s STRING) WITH (${FILE}, 'path' = '$FILE'); SELECT * FROM f`,
    `CREATE TABLE f WITH (${FILE}, 'path' = '$NEW') AS SELECT 'a' AS s; SELECT * FROM f`,
    `SELECT * FROM numbers /*+ OPTIONS(${FILE}, 'path' = '$FILE') */`,
    // The keys of the legacy factories and of a stored catalog, without the one that is refused.
    `CREATE TABLE f (s STRING) WITH ('connector' = 'files', 'type' = 'filesystem',
       'connector.path' = '$FILE', 'format.type' = 'csv', 'schema.0.name' = 's',
       'schema.0.type' = 'POJO<no.Such>', 'schema.0.rowtime.timestamps.class' = 'no.Such'); SELECT * FROM f`,
    `CREATE TABLE j (s STRING) WITH ('connector' = 'jdbc', 'url' = 'jdbc:postgresql://$HOST/db');
     INSERT INTO j VALUES ('a'); SELECT * FROM j`,
    `CREATE TABLE k (s STRING) WITH ('connector' = 'kafka', 'properties.bootstrap.servers' = '$HOST',
       'format' = 'avro-confluent', 'avro-confluent.url' = 'http://$HOST'); SELECT * FROM k`,
  ])('%s', async (sql) => {
    const run = await attempt(sql, { limits: { rows: 5 } });
    expect(run.error).toBeNull();
    expect(run.results.at(-1).table).not.toEqual([]);
    expect(run.notices[0].message).toContain('stand-in');
  });
});

test('ordinary DDL passes, and words that only look dangerous', async () => {
  const tables = await tablesOf({
    schema: `${NUMBERS}; CREATE DATABASE shop; USE shop;
      CREATE TABLE few WITH ('number-of-rows' = '1') LIKE default_database.numbers (OVERWRITING OPTIONS);
      ALTER TABLE few ADD twice AS id * 2; ALTER TABLE few RENAME TO single;
      CREATE TEMPORARY TABLE gone (n INT); DROP TEMPORARY TABLE gone;
      CREATE VIEW v AS SELECT twice FROM single`,
    query: "SELECT twice, 'ADD JAR; CREATE FUNCTION' AS `raw` FROM v -- connector.type",
  });
  expect(tables).toEqual([[['2', 'ADD JAR; CREATE FUNCTION']]]);
});
