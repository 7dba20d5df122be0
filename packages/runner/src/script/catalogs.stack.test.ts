import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { runFiddle, scratchFolder } from '@streamfiddle/testing';
import { expect, onTestFinished, test } from 'vitest';
import { tablesOf } from '../runs.fixture';

const LAKE = "CREATE CATALOG lake WITH ('type' = 'paimon', 'warehouse' = 'file:warehouse')";
const IN_LAKE = `${LAKE}; USE CATALOG lake; CREATE TABLE t (id INT PRIMARY KEY NOT ENFORCED, n INT)`;

test('a lake catalog is a stand-in, whose tables are that store’s', async () => {
  const run = await runFiddle({
    query: `${IN_LAKE}; INSERT INTO t VALUES (1, 1), (1, 2); SHOW CREATE TABLE t; SELECT * FROM t`,
  });
  expect(run.error).toBeNull();
  expect(run.results.at(-1).table).toEqual([['1', '2']]);
  expect(run.results.at(-2).table[0][0]).not.toContain('connector');
  expect(run.notices).toContainEqual({
    message: expect.stringContaining("replaces the 'paimon' catalog lake"),
    unlike: { kind: 'stand-in' },
  });
});

test('tables of one name stay apart across catalogs and databases, each with its data', async () => {
  const tables = await tablesOf({
    mode: 'batch',
    schema: `CREATE TABLE t (n INT); CREATE DATABASE shop; CREATE TABLE shop.t (n INT);
      CREATE CATALOG rivers WITH ('type' = 'fluss'); CREATE TABLE rivers.shop.t (n INT);
      USE CATALOG rivers; CREATE TABLE t (n INT); CREATE VIEW v AS TABLE t; USE rivers.shop`,
    data: { t: 'n\n1', 'shop.t': 'n\n2', 'rivers.fluss.t': 'n\n3', 'rivers.shop.t': 'n\n4' },
    query: `SELECT * FROM default_catalog.default_database.t, default_catalog.shop.t b, fluss.v, t d;
      USE CATALOG default_catalog; DROP CATALOG rivers;
      CREATE CATALOG IF NOT EXISTS rivers WITH ('type' = 'fluss');
      CREATE CATALOG IF NOT EXISTS rivers WITH ('type' = 'hive');
      CREATE TABLE rivers.other.t (n INT); INSERT INTO rivers.other.t SELECT * FROM t; EXIT`,
  });
  expect(tables).toEqual([[['1', '2', '3', '4']], [['1']]]);
});

test.each([
  ['SELECT * FROM `t$snapshots`', /t\$snapshots is a system table/],
  ['SELECT * FROM lake.`default`.t.snapshots', /t\.snapshots is a system table/],
  ["SELECT * FROM t FOR SYSTEM_TIME AS OF TIMESTAMP '2024-01-01 00:00:00'", /Time travel/],
  ["CALL sys.compact('default.t')", /CALL compact .* the store itself/],
  ['SELECT * FROM sales.orders', /lake is a stand-in that starts empty/],
  ["CREATE TABLE k (n INT) WITH ('connector' = 'kafka')", /CREATE TEMPORARY TABLE/],
  ["CREATE CATALOG other WITH ('warehouse' = 'w')", /needs the option 'type'/],
  [LAKE, /already exists/],
  ['ANALYZE TABLE t COMPUTE STATISTICS', /only in batch mode/],
])('%s fails with its cause', async (query, cause) => {
  const { error } = await runFiddle({ schema: IN_LAKE, query });
  expect(`${error?.message} ${error?.hint}`).toMatch(cause);
  expect(error.panel).toBe('query');
});

test('ANALYZE is checked by Flink, and partitions are named as the store’s own', async () => {
  const run = await runFiddle({
    mode: 'batch',
    schema: `${IN_LAKE}; CREATE TABLE p (n INT, d STRING) PARTITIONED BY (d)`,
    query: `ANALYZE TABLE t COMPUTE STATISTICS FOR ALL COLUMNS; SHOW PARTITIONS p;
      ANALYZE TABLE t COMPUTE STATISTICS FOR COLUMNS missing`,
  });
  const said = run.notices.map(({ message }) => message).join('\n');
  expect(said).toMatch(/keeps no statistics[^]*Partitions are a feature of the store/);
  expect(run.error.message).toContain('missing does not exist');
});

test('catalogs and settings reach no file and no listener', async () => {
  let connections = 0;
  const listener = createServer((socket) => {
    connections++;
    socket.destroy();
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const scratch = scratchFolder();
  onTestFinished(() => {
    listener.close();
    scratch.remove();
  });
  writeFileSync(join(scratch.path, 'hive-site.xml'), 'only-in-the-file');
  const host = `127.0.0.1:${listener.address().port}`;
  const options = `'hive-conf-dir' = '${scratch.path}', 'warehouse' = 'file://${scratch.path}/new',
    'uri' = 'http://${host}', 'base-url' = 'jdbc:postgresql://${host}', 'bootstrap.servers' = '${host}'`;
  const types = ['hive', 'jdbc', 'iceberg', 'paimon', 'hudi', 'fluss', 'generic_in_memory', 'mine'];
  const paths = ['execution.checkpointing.dir', 'state.savepoints.dir', 'execution.savepoint.path'];

  const run = await runFiddle({
    schema: types
      .map(
        (type) => `CREATE CATALOG \`${type}\` WITH ('type' = '${type}', ${options});
          USE CATALOG \`${type}\`; CREATE TABLE t (n INT);`,
      )
      .join('\n'),
    data: { 'jdbc.default.t': 'n\n1' },
    // Each step of a trace is a checkpoint, which would be written if the folder reached Flink.
    trace: true,
    query: `${paths.map((key) => `SET '${key}' = 'file://${scratch.path}/new';`).join('\n')}
      SET 'pipeline.jars' = 'http://${host}/paimon-flink-2.0.jar';
      DESCRIBE CATALOG hive; INSERT INTO paimon.\`default\`.t SELECT * FROM jdbc.\`default\`.t`,
  });

  expect(run.error).toBeNull();
  expect(run.results.at(-1).table).toEqual([['1']]);
  expect(run.notices.filter(({ message }) => message.includes('names a path'))).toHaveLength(3);
  expect(JSON.stringify(run)).not.toContain('only-in-the-file');
  expect(readdirSync(scratch.path)).toEqual(['hive-site.xml']);
  expect(connections).toBe(0);
});
