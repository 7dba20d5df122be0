import { apiClient, runFiddle, startRun, watchRun } from '@streamfiddle/testing';
import { describe, expect, test } from 'vitest';
import { NUMBERS, tablesOf, textOf } from './runs.fixture';

const BIN = `CREATE TABLE bin (n INT) WITH ('connector' = 'blackhole')`;
const ENDLESS = `CREATE TABLE noise (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '50')`;

describe('scripts are read as Flink reads them', () => {
  test.each([
    ["SELECT 'x;\ny' AS s /* one;\ntwo */, 7 AS n -- three;\n;", [['x;\ny', '7']]],
    ["SELECT '-- keep' AS a, '/* me */' AS b;", [['-- keep', '/* me */']]],
    ['SELECT 5 AS n -- done', [['5']]],
    ['SELECT 5 AS n; -- done', [['5']]],
    ["SELECT '雪 café 🙂\u2028' AS s;", [['雪 café 🙂\u2028']]],
    ['SELECT CAST(9007199254740993 AS BIGINT);', [['9007199254740993']]],
    ["SELECT CAST(NULL AS INT), 0, 'NULL', '';", [[null, '0', 'NULL', '']]],
    [
      "SELECT COUNT(*) FROM (VALUES ('p'), ('q'), ('r'), ('p')) AS t (k) GROUP BY k;",
      [['1'], ['1'], ['2']],
    ],
    [
      "SELECT 1.50, TIME '01:02:03', x'0aff', ARRAY[1, 2], MAP['a', 1e10], ROW(TRUE, DATE '2024-02-29')",
      [['1.50', '01:02:03', "x'0aff'", '[1, 2]', '{a=1.0E10}', '(TRUE, 2024-02-29)']],
    ],
  ])('%j', async (query, table) => {
    const [only, ...others] = await tablesOf({ query });
    expect([only.toSorted(), others]).toEqual([table, []]);
  });

  test('results before an error are kept, and the error has its place', async () => {
    const run = await runFiddle({ query: 'SELECT 1; SELECT 2;\n\n-- note\nSELECT nope;' });
    expect(run.results.map(({ table }) => table)).toEqual([[['1']], [['2']]]);
    expect(run.error).toMatchObject({ code: 'SQL_ERROR', panel: 'query', line: 4, column: 8 });
  });

  test('an unfinished comment is a syntax error with a position', async () => {
    const { error } = await runFiddle({ query: 'SELECT 1 /* unfinished' });
    expect(error).toMatchObject({ code: 'SQL_ERROR', line: 1, column: expect.any(Number) });
  });

  const inserts =
    'INSERT INTO bin VALUES (1); INSERT INTO bin SELECT CASE WHEN TRUE THEN 2 END; END;';
  test.each(['EXECUTE STATEMENT SET BEGIN', 'BEGIN STATEMENT SET;'])(
    '%s is one job',
    async (begin) => {
      const run = await runFiddle({ schema: BIN, query: `${begin} ${inserts}` });
      const events = await apiClient().events(run.id);
      expect(run.results).toMatchObject([{ sink: 'bin', table: [['1'], ['2']] }]);
      expect(events.filter(({ type }) => type === 'job')).toHaveLength(1);
    },
  );

  test('an error inside a statement set is placed in the text as it was written', async () => {
    const query = 'BEGIN STATEMENT SET; INSERT INTO bin SELECT nope; END;';
    const { error } = await runFiddle({ schema: BIN, query });
    expect(query.slice(error.from, error.to)).toBe('nope');
  });
});

describe('statements', () => {
  test('a window over 200 generated rows', async () => {
    const query = `SELECT COUNT(*) FROM TUMBLE(TABLE numbers, DESCRIPTOR(ts), INTERVAL '30' SECOND)
      GROUP BY window_start, window_end`;
    const [counts] = await tablesOf({ schema: NUMBERS, query });
    expect(counts.flat()).toEqual(['29', '30', '30', '30', '30', '30', '21']);
  });

  test('streaming retracts where batch gives only the answer', async () => {
    const fiddle = { schema: NUMBERS, query: 'SELECT COUNT(*) FROM numbers WHERE id < 3' };
    expect(textOf(await runFiddle(fiddle))).toEqual(['+I 1', '-U 1', '+U 2']);
    expect(textOf(await runFiddle({ ...fiddle, mode: 'BATCH' }))).toEqual(['+I 2']);
  });

  test('SHOW, DESCRIBE and EXPLAIN are results; DDL is none', async () => {
    const [tables, columns, plan] = await tablesOf({
      schema: `${NUMBERS}; CREATE TEMPORARY VIEW evens AS SELECT id FROM numbers WHERE MOD(id, 2) = 0`,
      query: 'CREATE DATABASE other; SHOW TABLES; DESCRIBE evens; EXPLAIN SELECT * FROM evens',
    });
    expect(tables).toEqual([['evens'], ['numbers']]);
    expect(columns[0].slice(0, 2)).toEqual(['id', 'INT']);
    expect(plan[0][0]).toContain('Optimized Execution Plan');
  });

  test('a failure inside an INSERT is reported at that statement', async () => {
    const query = 'SELECT 1;\nINSERT INTO bin SELECT 10 / (id - 3) FROM numbers';
    const { error } = await runFiddle({ schema: `${NUMBERS}; ${BIN}`, query });
    expect(error).toMatchObject({ code: 'RUNTIME_ERROR', message: '/ by zero', line: 2 });
  });

  test('thirty runs sent at once all finish', async () => {
    const numbers = Array.from({ length: 30 }, (_, n) => String(n));
    const tables = await Promise.all(numbers.map((n) => tablesOf({ query: `SELECT ${n}` })));
    expect(tables.flat(3)).toEqual(numbers);
  });
});

describe('settings', () => {
  const instant = 'SELECT TO_TIMESTAMP_LTZ(0, 3)';

  test('the time zone is UTC until it is SET, and again after RESET', async () => {
    const query = `${instant}; SET 'table.local-time-zone' = 'Asia/Tokyo'; ${instant}; RESET; ${instant}`;
    const hours = (await tablesOf({ query })).flat(2).map((time) => time.slice(11, 13));
    expect(hours).toEqual(['00', '09', '00']);
  });

  test('the runtime mode can change between statements', async () => {
    const query =
      'SET execution.runtime-mode=batch; SELECT id FROM numbers ORDER BY id DESC LIMIT 1';
    expect(textOf(await runFiddle({ schema: NUMBERS, query }))).toEqual(['+I 200']);
  });

  test.each([
    [false, 1],
    [true, 0],
  ])('with table.dml-sync %s, %i results follow an endless INSERT', async (sync, count) => {
    const ticket = await startRun({
      schema: `${ENDLESS}; ${BIN}; SET 'table.dml-sync' = '${sync}'`,
      query: 'INSERT INTO bin SELECT * FROM noise; SET',
    });
    const watcher = await watchRun(ticket.id);
    await watcher.until(({ results }) => results[0]?.changelog.length > 50);
    await apiClient().stopRun(ticket);
    expect((await watcher.ended()).results.slice(1)).toHaveLength(count);
  });

  test('harmless keys and connector jars are ignored with a notice', async () => {
    const run = await runFiddle({
      query: `SET 'sql-client.execution.result-mode' = 'tableau'; SET 'parallelism.default' = '8';
        SET 'execution.checkpointing.interval' = '3s'; ADD JAR 'lib/flink-sql-connector-kafka-3.2.jar';
        SET 'table.exec.state.ttl' = '1 h'; SET`,
    });
    expect(run.notices).toHaveLength(4);
    expect(run.results[0].table).toEqual([['table.exec.state.ttl', '1 h']]);
  });

  test.each([
    ["SET 'table.exec.state.ttl' = 'soon'", 'soon'],
    ["SET 'table.local-time-zone' = 'Mars/Olympus'", 'time zone'],
  ])('%s fails at once', async (query, cause) => {
    const { error } = await runFiddle({ query: `${query};\nSELECT 1` });
    expect(error).toMatchObject({ code: 'SQL_ERROR', line: 1 });
    expect(`${error.message} ${error.detail}`.toLowerCase()).toContain(cause);
  });
});

describe('ends', () => {
  test.each(['TRUE', 'n IS NULL'])('Stop ends an endless query WHERE %s', async (condition) => {
    const ticket = await startRun({
      schema: ENDLESS,
      query: `SELECT n FROM noise WHERE ${condition}`,
    });
    const watcher = await watchRun(ticket.id);
    await watcher.until(({ jobs }) => jobs[0]?.progress?.operators[0].rowsOut > 0);
    await apiClient().stopRun(ticket);
    expect(await watcher.ended()).toMatchObject({ status: 'stopped', stopReason: 'user' });
  });

  test('the row limit keeps exactly its rows, and a result that fits is not cut', async () => {
    const fiddle = { schema: NUMBERS, query: 'SELECT id FROM numbers' };
    const cut = await runFiddle({ ...fiddle, limits: { rows: 199 } });
    expect([cut.stopReason, cut.results[0].table.length]).toEqual(['rows', 199]);
    expect((await runFiddle({ ...fiddle, limits: { rows: 200 } })).status).toBe('finished');
  });

  test('the time limit', async () => {
    const run = await runFiddle({
      schema: ENDLESS,
      query: 'SELECT * FROM noise',
      limits: { seconds: 0.3 },
    });
    expect(run).toMatchObject({ status: 'stopped', stopReason: 'time' });
  });

  test('the byte limit stops at a row too large to keep', async () => {
    const query = `SELECT s, s, s, s
      FROM (SELECT REPEAT('x', CASE WHEN id = 3 THEN 8500000 ELSE 1 END) AS s FROM numbers)`;
    const run = await runFiddle({ schema: NUMBERS, query });
    const row = ['x', 'x', 'x', 'x'];
    expect([run.stopReason, run.results[0].table]).toEqual(['bytes', [row, row]]);
  });

  test('bounded jobs take turns, and a ninth endless one is refused', async () => {
    expect(await tablesOf({ query: 'SELECT 1;'.repeat(10) })).toHaveLength(10);
    const { error } = await runFiddle({
      schema: ENDLESS,
      query: 'SELECT * FROM noise;\n'.repeat(9),
    });
    expect(error).toMatchObject({ code: 'NOT_ALLOWED', line: 9 });
  });

  test('too many statements are refused before any runs', async () => {
    const run = await runFiddle({ query: 'SELECT 1;'.repeat(501) });
    expect([run.error.message, run.results]).toEqual([expect.stringContaining('500'), []]);
  });
});

test.each([
  ['batch', "SET 'execution.runtime-mode' = 'batch'; SELECT * FROM v ORDER BY ts DESC"],
  [
    'streaming, though it is written in batch',
    `SET 'execution.runtime-mode' = 'batch'; INSERT INTO t SELECT * FROM u;
      RESET 'execution.runtime-mode'; SELECT * FROM v`,
  ],
])('a table with a watermark is declared for the mode that reads it: %s', async (_, query) => {
  const fiddle = {
    schema: `CREATE TABLE t (ts TIMESTAMP(3), WATERMARK FOR ts AS ts); CREATE TABLE u LIKE t;
      CREATE VIEW v AS SELECT * FROM t`,
    query,
    data: { t: 'ts\n2024-01-01 10:00:00' },
  };
  expect((await tablesOf(fiddle)).at(-1)).toEqual([['2024-01-01 10:00:00.000']]);
  expect((await apiClient().post('/api/checks', fiddle)).body.error).toBeNull();
});
