import { RunState } from '@streamfiddle/core/runs';
import { neededInput } from '@streamfiddle/insight/timeline';
import { apiClient, watchRun } from '@streamfiddle/testing';
import { describe, expect, test } from 'vitest';

const api = apiClient();
const schema = `CREATE TABLE t (k STRING, v INT, uuid STRING, ts TIMESTAMP(3), seen AS PROCTIME(), WATERMARK FOR ts AS ts);
  CREATE TABLE u (k STRING, w INT);
  CREATE VIEW big AS SELECT k, v FROM t WHERE v > 10 AND k <> 'it''s'`;

async function stateOf(request) {
  const { id } = await api.startRun({ schema, ...request });
  const state = new RunState();
  for (const event of await api.events(id)) state.apply(event);
  expect(state.error).toBeNull();
  return state;
}

const operatorsOf = async (query, mode) => (await stateOf({ query, mode })).jobs.at(-1).operators;
const textAt = (fiddle, span) => span && fiddle[span.panel].slice(span.from, span.to);

describe('a statement', () => {
  test.concurrent.for([
    ['SELECT * FROM (t JOIN u ON t.k = u.k)', 'query', ['reads table t', 'reads table u']],
    [
      'WITH t AS (TABLE t), c AS (SELECT * FROM t) SELECT (SELECT 1 FROM u) FROM c, big',
      'query',
      [
        'creates cte t',
        'reads table t',
        'creates cte c',
        'reads cte t',
        'reads table u',
        'reads cte c',
        'reads view big',
      ],
    ],
    [
      `INSERT INTO u /*+ OPTIONS('a' = 'b') */\r\nSELECT k, v FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' HOUR))`,
      'write',
      ['inserts table u', 'reads table t'],
    ],
    [
      'BEGIN STATEMENT SET; INSERT OVERWRITE u SELECT k, 1 FROM big; END',
      'write',
      ['overwrites table u', 'reads view big'],
    ],
    [
      'SELECT 1 FROM t JOIN u FOR SYSTEM_TIME AS OF t.seen AS x ON t.k = x.k',
      'query',
      ['reads table t', 'reads table u'],
    ],
    ['CREATE TABLE c LIKE t', 'definition', ['creates table c', 'copies table t']],
    ['EXPLAIN INSERT INTO u SELECT k, v FROM t', 'explain', ['reads table t']],
    ['SELECT FROM t', 'other', []],
  ])('%s', async ([query, kind, names], { expect }) => {
    const statement = (await api.post('/api/checks', { schema, query })).body.statements.at(-1);
    expect(statement.kind).toBe(kind);
    expect(statement.names.map((it) => `${it.role} ${it.kind} ${it.name}`)).toEqual(names);
    for (const { name, span } of statement.names) expect(textAt({ query }, span)).toBe(name);
  });

  test('names a table by the database in use, and by what it is by then', async () => {
    const query =
      'DROP VIEW big; CREATE TABLE big (n INT); CREATE DATABASE d; USE d; CREATE TABLE t (n INT); SELECT * FROM t, default_database.big';
    const { names } = (await api.post('/api/checks', { schema, query })).body.statements.at(-1);
    expect(names).toMatchObject([
      { kind: 'table', name: 'd.t' },
      { kind: 'table', name: 'big' },
    ]);
  });
});

test('a table has the options that it inherits, but no secret, and its types as structure', async () => {
  const query = `CREATE TABLE a (r ROW<\`a, b\` ARRAY<DECIMAL(5, 2) NOT NULL>>) WITH ('connector' = 'jdbc', 'table-name' = 'a', 'password' = 'hunter2', 'url' = 'jdbc:x://me:hunter2@h/db');
    CREATE TABLE b WITH ('table-name' = 'b') LIKE a (OVERWRITING OPTIONS)`;
  const [, b] = (await api.post('/api/checks', { query })).body.tables;
  expect(b.options).toEqual({ connector: 'jdbc', 'table-name': 'b' });
  expect(textAt({ query }, b.span)).toMatch(/^CREATE TABLE b /);
  const element = { kind: 'DECIMAL', precision: 5, scale: 2, nullable: false };
  expect(b.columns[0].logicalType).toEqual({
    kind: 'ROW',
    fields: [{ name: 'a, b', type: { kind: 'ARRAY', element, nullable: true } }],
    nullable: true,
  });
});

describe('an operator', () => {
  test.concurrent.for(['streaming', 'batch'])(
    'of a %s job has its kind, columns, keys, changes and place',
    async (mode, { expect }) => {
      const query = 'SELECT k, SUM(v) AS total FROM big GROUP BY k';
      const { jobs } = await stateOf({ query, mode });
      const operators = jobs[0].operators.filter(
        ({ kind }) =>
          !['local-aggregate', 'constraint-enforcer', 'timestamp-inserter'].includes(kind),
      );
      const changelogMode = mode === 'batch' ? ['+I'] : ['+I', '-U', '+U'];
      const columns = [
        { name: 'k', type: 'STRING' },
        { name: 'total', type: 'INT' },
      ];
      expect(jobs[0].mode).toBe(mode);
      expect(operators).toMatchObject([
        { kind: 'source', table: 't', changelogMode: ['+I'] },
        { kind: 'calc', filter: "(v > 10) AND (k <> 'it''s')" },
        { kind: 'aggregate', keys: ['k'], columns, changelogMode },
        { kind: 'sink', table: null, columns, changelogMode },
      ]);
      expect(operators.map(({ span }) => textAt({ schema, query }, span))).toEqual([
        't',
        "v > 10 AND k <> 'it''s'",
        'k',
        undefined,
      ]);
    },
  );

  test.concurrent.for([
    ['SELECT v FROM t', false],
    ['SELECT uuid FROM t', false],
    ["SELECT v FROM t WHERE k = 'mini-batch'", false],
    ["SELECT 'NOW()', COUNT(*) FROM t -- RAND()", false],
    ['SELECT UNIX_TIMESTAMP(k) FROM t', false],
    [
      'SELECT k FROM (SELECT k, ROW_NUMBER() OVER (PARTITION BY k ORDER BY seen) AS n FROM t) WHERE n = 1',
      false,
    ],
    ['SELECT unix_timestamp() FROM t', true],
    ['SELECT v FROM t WHERE rand() < 0.1', true],
    ['SELECT `seen` FROM t', true],
    ['SELECT * FROM t', true],
    ['CREATE VIEW hidden AS SELECT UUID() AS id FROM t; TABLE hidden', true],
    [
      "SELECT COUNT(*) FROM TUMBLE(TABLE t, DESCRIPTOR(seen), INTERVAL '1' HOUR) GROUP BY window_start, window_end",
      true,
    ],
    [
      'SELECT * FROM t MATCH_RECOGNIZE (ORDER BY ts MEASURES A.v AS v PATTERN (A) DEFINE A AS A.v > RAND())',
      true,
    ],
    ["SET 'table.exec.state.ttl' = '1 s'; SELECT COUNT(*) FROM t", true],
    ["SET 'table.exec.source.idle-timeout' = '1 s'; SELECT v FROM t", true],
    ["SET 'execution.runtime-mode' = 'batch'; SELECT v FROM t WHERE ts < LOCALTIMESTAMP", true],
    [
      "SET 'execution.runtime-mode' = 'batch'; SELECT v FROM t WHERE v IN (SELECT DAYOFYEAR(CURRENT_DATE) FROM u)",
      true,
    ],
  ])('in %s reads the clock or chance: %s', async ([query, varies], { expect }) => {
    expect((await operatorsOf(query)).some((it) => it.readsClock || it.readsChance)).toBe(varies);
  });
});

test('EXPLAIN is made when it is asked for, and is that of the job which ran', async () => {
  const fiddle = {
    schema,
    query:
      'CREATE TABLE n AS SELECT k, COUNT(*) AS c FROM t GROUP BY k; SELECT c, COUNT(*) FROM n GROUP BY c',
    data: { t: 'k,ts\na,2024-01-01 10:00:00\na,2024-01-01 10:00:01' },
  };
  const [plain, explained] = await Promise.all([
    stateOf(fiddle),
    stateOf({ ...fiddle, explain: true }),
  ]);
  const { explain, statement, operators } = plain.jobs.at(-1);
  expect(explain).toBeNull();
  const changelogModes = { n: operators[0].changelogMode };
  const { body } = await api.post('/api/explanations', { ...fiddle, statement, changelogModes });
  expect(body).toEqual({
    text: explained.jobs.at(-1).explain,
    advice: explained.jobs.at(-1).advice,
  });
  expect(body.text).toContain('COUNT_RETRACT');
});

test.concurrent.for([
  [
    'sent STRING',
    "TO_TIMESTAMP(sent, 'yyyy/MM/dd HH:mm:ss')",
    '2024/01/01 10:00:01',
    '2024/01/01 10:00:12',
  ],
  [
    'sent ROW<ms BIGINT, k STRING>',
    'TO_TIMESTAMP_LTZ(sent.ms, 3)',
    '"{""ms"":1704103201000,""k"":""a""}"',
    '{"ms":"1704103211999","k":"a"}',
  ],
  [
    'sent STRING',
    'TO_TIMESTAMP(FROM_UNIXTIME(CAST(sent AS BIGINT) / 1000))',
    '1704103201000',
    '1704103212000',
  ],
])(
  'a silent window over %s, timed by %s, offers a row that closes it',
  async ([column, time, cell, offered], { expect, onTestFinished }) => {
    const { id, token } = await api.startRun({
      schema: `CREATE TABLE e (${column}, ts AS ${time}, WATERMARK FOR ts AS ts - INTERVAL '2' SECOND)`,
      query:
        "SELECT COUNT(*) FROM TUMBLE(TABLE e, DESCRIPTOR(ts), INTERVAL '10' SECOND) GROUP BY window_start, window_end",
      data: { e: `sent\n${cell}` },
      keepOpen: true,
    });
    const watcher = await watchRun(id);
    onTestFinished(() => watcher.close());
    await watcher.until(({ waiting }) => waiting.length > 0);
    const { waiting, trace } = watcher.state;
    const input = neededInput(waiting[0], trace.inputs, trace.steps);
    expect(input.values).toEqual([offered]);
    expect((await api.post(`/api/runs/${id}/input`, input, { token })).body).toMatchObject({
      rowsAfter: 1,
    });
    await api.post(`/api/runs/${id}/input`, { end: true }, { token });
  },
);
