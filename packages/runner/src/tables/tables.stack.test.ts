import {
  apiClient,
  byFlink,
  runFiddle,
  sortedRows,
  startRun,
  unlessLacked,
  watchRun,
} from '@streamfiddle/testing';
import { describe, expect, test } from 'vitest';
import { NUMBERS, tablesOf, textOf } from '../runs.fixture';

const KEYED = 'k STRING PRIMARY KEY NOT ENFORCED, n INT';
const COUNTS =
  'SELECT CAST(MOD(id, 2) AS STRING), CAST(COUNT(*) AS INT) FROM numbers WHERE id <= 3 GROUP BY CAST(MOD(id, 2) AS STRING)';

async function lastTable(request) {
  return (await tablesOf(request)).at(-1);
}

describe('table data', () => {
  const prices = {
    schema: `CREATE TABLE p (${KEYED})`,
    data: { p: 'k,n,_kind\na,1,\nb,2,\na,3,\nb,,-D' },
  };

  test('data is called stray only if no table has its name', async () => {
    const { notices } = await runFiddle({
      schema: 'CREATE TABLE a (n INT); CREATE TABLE b (n INT)',
      query: 'SELECT * FROM a',
      data: { a: 'n\n1', b: 'n\n2', c: 'n\n3' },
    });
    expect(notices.map(({ table }) => table)).toEqual(['c']);
  });

  test('rows follow a table that is renamed right after a query', async () => {
    const table = await lastTable({
      schema: 'CREATE TABLE a (n INT)',
      query: 'SELECT * FROM a; ALTER TABLE a RENAME TO b; SELECT * FROM b',
      data: { a: 'n\n1' },
    });
    expect(table).toEqual([['1']]);
  });

  test('a repeated key is an update, and batch reads what is left', async () => {
    const query = 'SELECT * FROM p';
    const changes = ['+I a,1', '+I b,2', '-U a,1', '+U a,3', '-D b,2'];
    expect(textOf(await runFiddle({ ...prices, query }))).toEqual(changes);
    expect(textOf(await runFiddle({ ...prices, query, mode: 'batch' }))).toEqual(['+I a,3']);
  });

  test('batch joins end, whichever side Flink reads first and however large the other is', async () => {
    const wide = Array.from({ length: 5000 }, (_, n) => `${n},${'x'.repeat(400)}`);
    const tables = await tablesOf({
      mode: 'batch',
      schema: 'CREATE TABLE a (n INT, s STRING); CREATE TABLE b (n INT)',
      data: { a: ['n,s', ...wide].join('\n'), b: 'n\n1\n2' },
      query: `SELECT COUNT(*) FROM a WHERE n NOT IN (SELECT n FROM b);
        SELECT /*+ SHUFFLE_HASH(b) */ SUM(CHAR_LENGTH(s)) FROM a JOIN b ON a.n = b.n;
        SELECT COUNT(*) FROM b WHERE n = (SELECT MAX(n) FROM b)`,
    });
    expect(tables).toEqual([[['4998']], [['800']], [['1']]]);
  });

  test('a lookup join finds the latest row', async () => {
    const table = await lastTable({
      schema: `${prices.schema}; CREATE TABLE o (k STRING, at_time AS PROCTIME())`,
      data: { ...prices.data, o: 'k\na\nb' },
      query: 'SELECT o.k, n FROM o LEFT JOIN p FOR SYSTEM_TIME AS OF o.at_time ON o.k = p.k',
    });
    expect(table).toEqual([
      ['a', '3'],
      ['b', null],
    ]);
  });

  test('_order decides across tables, else event time, also a computed one', async () => {
    const columns = 'k INT, ms BIGINT, ts AS TO_TIMESTAMP_LTZ(ms, 3), WATERMARK FOR ts AS ts';
    const fiddle = {
      schema: `CREATE TABLE a (${columns}); CREATE TABLE b (${columns})`,
      query: 'SELECT k FROM a UNION ALL SELECT k FROM b',
    };
    const byTime = { a: 'k,ms\n2,20\n3,30', b: 'k,ms\n1,10\n4,40' };
    const byOrder = { a: 'k,ms,_order\n3,10,3\n1,20,1', b: 'k,ms,_order\n2,5,2\n4,6,4' };
    for (const data of [byTime, byOrder]) {
      expect((await lastTable({ ...fiddle, data })).flat()).toEqual(['1', '2', '3', '4']);
    }
  });

  test('it replaces a generator, and fills metadata columns', async () => {
    const table = await lastTable({
      schema: `CREATE TABLE g (\`offset\` BIGINT METADATA VIRTUAL, n INT, twice AS n * 2)
        WITH ('connector' = 'datagen')`,
      data: { g: 'n,offset\n4,77' },
      query: 'SELECT * FROM g',
    });
    expect(table).toEqual([['77', '4', '8']]);
  });

  test('a bad cell is named, and data for no table is noticed', async () => {
    const fiddle = { schema: 'CREATE TABLE t (n INT)', query: 'SELECT * FROM t' };
    const { error } = await runFiddle({ ...fiddle, data: { t: 'n\n1\nx' } });
    expect(error).toMatchObject({ code: 'DATA_ERROR', cell: { table: 't', row: 2, column: 'n' } });
    const { notices } = await runFiddle({ ...fiddle, data: { T: 'n\n1' } });
    expect(notices.map(({ table }) => table)).toEqual(['t', 'T']);
  });
});

describe('writes', () => {
  test('twenty INSERTs into two tables are two jobs, and keep their order', async () => {
    const numbers = Array.from({ length: 20 }, (_, n) => n);
    const inserts = numbers.map(
      (n) => `INSERT INTO ${n % 2 ? 'b' : 'a'} VALUES (ABS(${n}), UPPER('x'));`,
    );
    const run = await runFiddle({
      schema: `CREATE TABLE a (n INT, s STRING); CREATE TABLE b LIKE a; ${inserts.join('\n')}`,
      query: 'SELECT n FROM a',
    });
    const events = await apiClient().events(run.id);
    expect(run.results[0].table.flat()).toEqual(numbers.filter((n) => n % 2 === 0).map(String));
    expect(events.filter(({ type }) => type === 'job')).toHaveLength(3);
  });

  test('among merged INSERTs, the one at fault is named', async () => {
    const query =
      'INSERT INTO t VALUES (1);\nINSERT INTO t VALUES (2, 3);\nINSERT INTO t VALUES (4)';
    const run = await runFiddle({ schema: 'CREATE TABLE t (n INT)', query });
    expect([run.error.line, run.results[0].table]).toEqual([2, [['1']]]);
  });

  test('every kind of value survives being written and read, across time zones', async () => {
    const newer = byFlink({
      '2.3': `PARSE_JSON('{"k":"v"}') AS v, BITMAP_BUILD(ARRAY[1, -1]) AS bits, `,
      '1.20': '',
    });
    const values = `ARRAY['a, b', CAST(NULL AS STRING)] AS a, MAP[1, ROW('x"y', x'00ff')] AS m,
      TO_TIMESTAMP_LTZ(1, 3) AS ltz, TIMESTAMP '2024-01-01 00:00:00.123456789' AS ts, 1e-7 AS d,
      CAST('12345678901234567890.10' AS DECIMAL(30, 2)) AS wide, '' AS nothing, ${newer}DATE '0001-01-01' AS early,
      MAP[CAST(NULL AS STRING), 1, 'null', 2] AS unkeyed`;
    const [direct, stored, element] = await tablesOf({
      schema: `CREATE TABLE kept AS SELECT ${values}; SET 'table.local-time-zone' = 'Asia/Tokyo'`,
      query: `SELECT ${values}; SELECT * FROM kept; SELECT a[1], CARDINALITY(a) FROM kept`,
    });
    expect(stored).toEqual(direct);
    expect(element).toEqual([['a, b', '2']]);
  });

  test('OVERWRITE replaces the table, or only the partitions that it writes', async () => {
    const [all, some] = await tablesOf({
      mode: 'batch',
      schema: `CREATE TABLE t (n INT, p STRING);
        CREATE TABLE f (n INT, p STRING) PARTITIONED BY (p) WITH ('connector' = 'filesystem');
        INSERT OVERWRITE t VALUES (9, 'z'); INSERT OVERWRITE f PARTITION (p = 'a') VALUES (9)`,
      data: { t: 'n,p\n1,a', f: 'n,p\n1,a\n2,b' },
      query: 'SELECT * FROM t; SELECT * FROM f',
    });
    expect([all, some]).toEqual([
      [['9', 'z']],
      [
        ['2', 'b'],
        ['9', 'a'],
      ],
    ]);
  });

  test('rows follow ALTER and RENAME, and go with DROP and REPLACE', async () => {
    const [altered, replaced, dropped] = await tablesOf({
      schema: `CREATE TABLE t (a INT); INSERT INTO t VALUES (1); ALTER TABLE t ADD b INT FIRST;
        ALTER TABLE t RENAME a TO c; ALTER TABLE t RENAME TO u; INSERT INTO u SELECT c, c + 1 FROM u;
        CREATE TABLE r AS SELECT 1 AS n; CREATE OR REPLACE TABLE r AS SELECT 2 AS n`,
      query: `SELECT b, c FROM u; SELECT * FROM r; DROP TABLE u; CREATE TABLE u (c INT); SELECT * FROM u`,
    });
    expect([altered, replaced, dropped]).toEqual([
      [
        [null, '1'],
        ['1', '2'],
      ],
      [['2']],
      [],
    ]);
  });

  test('a temporary table hides the rows of a permanent one until it is dropped', async () => {
    const tables = await tablesOf({
      schema: `CREATE TABLE t AS SELECT 'kept' AS s;
        CREATE TEMPORARY TABLE t (s STRING); INSERT INTO t VALUES ('passing')`,
      query: 'SELECT * FROM t; DROP TEMPORARY TABLE t; SELECT * FROM t',
    });
    expect(tables).toEqual([[['passing']], [['kept']]]);
  });

  test('a temporary table may be in a database that does not exist, as in Flink', async () => {
    const tables = await tablesOf({
      schema: 'CREATE TEMPORARY TABLE nowhere.t (n INT); INSERT INTO nowhere.t VALUES (1)',
      query: 'SELECT * FROM nowhere.t',
    });
    expect(tables).toEqual([[['1']]]);
  });

  test('a topic that a later statement set writes generates nothing, in any database', async () => {
    const tables = await tablesOf({
      schema: "CREATE DATABASE d; USE d; CREATE TABLE t (n INT) WITH ('connector' = 'kafka')",
      query: 'SELECT * FROM t; EXECUTE STATEMENT SET BEGIN INSERT INTO t VALUES (1); END',
    });
    expect(tables).toEqual([[['1']], [['1']]]);
  });

  test('a topic gives each record its metadata', async () => {
    const table = await lastTable({
      schema: `CREATE TABLE t (n INT, topic STRING NOT NULL METADATA VIRTUAL,
          p INT METADATA FROM 'partition' VIRTUAL, o BIGINT METADATA FROM 'offset' VIRTUAL
        ) WITH ('connector' = 'kafka', 'topic' = 'sales'); INSERT INTO t VALUES (7), (8)`,
      query: 'SELECT * FROM t',
    });
    expect(table.map(String)).toEqual(['7,sales,0,0', '8,sales,0,1']);
  });

  test('a SELECT follows an endless INSERT', async () => {
    const ticket = await startRun({
      schema: `CREATE TABLE noise (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '2');
        CREATE TABLE topic (n INT) WITH ('connector' = 'kafka')`,
      query: 'INSERT INTO topic SELECT * FROM noise; SELECT * FROM topic',
    });
    const watcher = await watchRun(ticket.id);
    const { results } = await watcher.until((state) => state.results[1]?.changelog.length >= 4);
    expect(results[1].changelog.slice(0, 4)).toEqual(results[0].changelog.slice(0, 4));
    await apiClient().stopRun(ticket);
    await watcher.ended();
  });
});

test.each([
  ['datagn', "Did you mean 'datagen'?"],
  ['upsert_kafka', "Did you mean 'upsert-kafka'?"],
  ['paimon', 'of t. It generates'],
])("the notice for the connector '%s' asks only about a likely slip", async (name, words) => {
  const { notices } = await runFiddle({
    schema: `CREATE TABLE t (n INT) WITH ('connector' = '${name}')`,
    query: 'SELECT * FROM t',
    mode: 'batch',
  });
  expect(notices[0].message).toContain(words);
});

describe("a stand-in keeps its connector's changelog rules", () => {
  const writing = (columns, options) =>
    runFiddle({
      schema: `${NUMBERS}; CREATE TABLE s (${columns}) WITH (${options})`,
      query: `INSERT INTO s ${COUNTS}; SELECT * FROM s`,
    });

  test.each([
    "'connector' = 'kafka', 'format' = 'json'",
    "'connector' = 'filesystem', 'format' = 'csv'",
    "'connector' = 'jdbc'",
    "'changelog.mode' = 'append'",
  ])("%s refuses updates with Flink's own error", async (options) => {
    const { error } = await writing('k STRING, n INT', options);
    expect(error.detail).toContain("doesn't support consuming update changes");
  });

  test.each([
    [KEYED, "'connector' = 'upsert-kafka'", false],
    [KEYED, "'connector' = 'jdbc'", false],
    [KEYED, "'connector' = 'confluent'", false],
    ['k STRING, n INT', "'connector' = 'kafka', 'value.format' = 'debezium-json'", true],
    ['k STRING, n INT', "'connector' = 'confluent', 'changelog.mode' = 'retract'", true],
  ])('(%s) with %s takes them', async (columns, options, retracts) => {
    const { error, results } = await writing(columns, options);
    expect(error).toBeNull();
    expect(results[0].changelog.some(({ kind }) => kind === '-U')).toBe(retracts);
    const totals = [
      ['0', '1'],
      ['1', '2'],
    ];
    expect(results.map(({ table }) => sortedRows(table))).toEqual([totals, totals]);
  });

  test('an upsert table needs a key', async () => {
    const { error } = await writing('k STRING, n INT', "'connector' = 'upsert-kafka'");
    expect(error.message).toContain('PRIMARY KEY');
  });

  test('a generated topic is endless; a file, a database and batch are not', async () => {
    const reading = (connector, mode, options = '') =>
      runFiddle({
        schema: `CREATE TABLE g (id INT, name STRING) WITH ('connector' = '${connector}'${options})`,
        query: 'SELECT * FROM g; SHOW CREATE TABLE g',
        limits: { rows: 103 },
        mode,
      });
    const [topic, ...bounded] = await Promise.all([
      reading('kafka'),
      reading('kafka', 'batch'),
      reading('kafka', 'streaming', ", 'scan.bounded.mode' = 'latest-offset'"),
      reading('filesystem'),
      reading('mysql-cdc'),
    ]);
    expect(topic.stopReason).toBe('rows');
    expect(topic.results[1].table[0][0]).toContain("'connector' = 'kafka'");
    for (const { status, results } of bounded) {
      expect([status, results[0].table]).toEqual([
        'finished',
        topic.results[0].table.slice(0, 100),
      ]);
    }
  });
});

test("Confluent Cloud's $rowtime is supplied, with its watermark, and kept out of *", async () => {
  const run = await runFiddle({
    schema: `CREATE TABLE clicks (url STRING) DISTRIBUTED BY HASH(url) INTO 3 BUCKETS
        WITH ('connector' = 'confluent', 'value.format' = 'avro-registry');
      INSERT INTO clicks VALUES ('a'), ('b'), ('c')`,
    query: `SELECT * FROM clicks; SELECT COUNT(*)
      FROM TABLE(TUMBLE(TABLE clicks, DESCRIPTOR($rowtime), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end`,
  });
  expect(run.error).toBeNull();
  expect(run.results.map(({ table }) => table)).toEqual([[['a'], ['b'], ['c']], [['3']]]);
  expect(run.notices[0].message).toContain('$rowtime');
});

test('a table made by a query has $rowtime too, whether or not the query gives it', () =>
  unlessLacked({ '1.20': /explicit columns/ }, async () => {
    const tables = await tablesOf({
      schema: `CREATE TABLE clicks (url STRING); INSERT INTO clicks VALUES ('a'), ('b');
      CREATE TABLE stamped AS SELECT * FROM clicks WHERE url = 'b';
      CREATE VIEW timed AS SELECT url, $rowtime FROM clicks WHERE url = 'b';
      CREATE TABLE copied AS SELECT * FROM timed`,
      query: `SELECT *, SECOND($rowtime) FROM stamped; SELECT url, SECOND($rowtime) FROM copied`,
    });
    expect(tables).toEqual([[['b', '0']], [['b', '1']]]);
  }));
