import { apiClient, byFlink, openRun, runFiddle } from '@streamfiddle/testing';
import { offerTable } from '@streamfiddle/table-data/messages';
import { describe, expect, test } from 'vitest';
import { tablesOf, textOf } from '../runs.fixture';
import { FIRST_TIMESTAMP, kcat, topicTable } from './topics.fixture';

const api = apiClient();
const JSON_FORMAT = { format: 'json' };
const IGNORING = { format: 'json', 'json.ignore-parse-errors': 'true' };
const UPSERT = {
  connector: 'upsert-kafka',
  'key.format': 'raw',
  'value.format': 'json',
  'value.fields-include': 'EXCEPT_KEY',
};

function fiddle(columns, options, lines, query = 'SELECT * FROM t') {
  const data = Array.isArray(lines) ? { messages: { t: lines.join('\n') } } : lines;
  return { schema: topicTable(columns, options), query, ...data };
}

function fixed(request, { edits }) {
  const apply = (it, { panel, from, to, insert }) => ({
    ...it,
    [panel]: it[panel].slice(0, from) + insert + it[panel].slice(to),
  });
  return edits.toReversed().reduce(apply, request);
}

const said = ({ notices }) => notices.map(({ message }) => message).join('\n');

async function preview(request) {
  const { status, body } = await api.post('/api/messages', { ...request, table: 't' });
  expect(status).toBe(200);
  return body;
}

describe('a run', () => {
  test('matches keys by letter case, and says how the message spells one', async () => {
    const run = await runFiddle(
      fiddle('id INT, userName STRING', JSON_FORMAT, ['{"id":1,"username":"ann"}']),
    );
    expect(run.results[0].table).toEqual([['1', null]]);
    expect(said(run)).toMatch(/t\.userName .* line 1\. The message spells it "username"/);
  });

  test('ignores fields that are not declared, and rounds decimals', async () => {
    const message = '{"o":{"sku":"a","more":[1]},"price":35.499}';
    const columns = 'o ROW<sku STRING>, price DECIMAL(10,2)';
    const request = fiddle(columns, JSON_FORMAT, [message], 'SELECT o.sku, price FROM t');
    expect(await tablesOf(request)).toEqual([[['a', '35.50']]]);
  });

  test('fails at the line of an ISO timestamp, and the fix sets the standard', async () => {
    const request = fiddle('ts TIMESTAMP(3)', JSON_FORMAT, ['', '{"ts":"2024-03-01T10:00:05"}']);
    const { error } = await runFiddle(request);
    expect(error).toMatchObject({ code: 'DATA_ERROR', cell: { table: 't', row: 2 } });
    expect(error.message).toMatch(
      /^Messages of t, line 2: Failed to deserialize JSON .* field: ts/,
    );
    expect(await tablesOf(fixed(request, error.fix))).toEqual([[['2024-03-01 10:00:05.000']]]);
  });

  const DEBEZIUM = [
    '{"before":null,"after":{"id":1,"qty":5},"op":"c"}',
    '{"before":null,"after":{"id":2,"qty":1},"op":"r"}',
    '{"before":{"id":1,"qty":5},"after":{"id":1,"qty":7},"op":"u"}',
    '{"before":{"id":2,"qty":1},"after":null,"op":"d"}',
  ];
  const total = (columns, lines) =>
    tablesOf(fiddle(columns, { format: 'debezium-json' }, lines, 'SELECT SUM(qty) FROM t'));

  test("applies Debezium's changes", async () => {
    expect(await total('id INT, qty INT', DEBEZIUM)).toEqual([[['7']]]);
  });

  test('counts a change that was delivered twice twice, whatever the primary key', async () => {
    const columns = 'id INT PRIMARY KEY NOT ENFORCED, qty INT';
    expect(await total(columns, [DEBEZIUM[0], DEBEZIUM[0]])).toEqual([[['10']]]);
  });

  test('says what ignore-parse-errors hid, and offers the fix', async () => {
    const lines = ['{"ts":"2024-03-01T10:00:05"}', 'oops', '{"ts":'];
    const run = await runFiddle(fiddle('ts TIMESTAMP(3)', IGNORING, lines));
    expect(run.results[0].table).toEqual([[null]]);
    expect(said(run)).toContain('t skips 2 messages, the first on line 2.');
    const hidden = run.notices.find(({ message }) => message.startsWith('t.ts has NULL'));
    expect(hidden.fix.label).toContain('ISO-8601');
  });

  test("reads the messages again under a hint's options", async () => {
    const hinted = "SELECT * FROM t /*+ OPTIONS('csv.field-delimiter' = ';') */";
    const request = fiddle(
      'a STRING, b STRING',
      { format: 'csv' },
      ['x,y;z'],
      `TABLE t; ${hinted}`,
    );
    expect(await tablesOf(request)).toEqual([[['x', 'y;z']], [['x,y', 'z']]]);
  });

  test('takes keys, metadata and tombstones from an envelope, and steps through them', async () => {
    const columns = `k STRING PRIMARY KEY NOT ENFORCED, n INT NOT NULL, ts TIMESTAMP(3),
      p INT METADATA FROM 'partition' VIRTUAL, h MAP<STRING, STRING> METADATA FROM 'headers',
      WATERMARK FOR ts AS ts`;
    const value = { n: 1, ts: '2024-03-01 10:00:00' };
    const lines = kcat([
      { key: 'a', value, partition: 3, headers: [['trace', 'x']] },
      { key: 'b', value, partition: 4 },
      { key: 'b', value: null, partition: 4 },
    ]);
    const query = "SELECT k, n, p, h['trace'] FROM t";
    const run = await runFiddle({ ...fiddle(columns, UPSERT, lines, query), trace: true });
    expect(textOf(run)).toEqual(['+I a,1,3,x', '+I b,1,4,', '-D b,1,4,']);
    expect(run.steps.flatMap(({ event, partition }) => (event === 'row' ? partition : []))).toEqual(
      ['3', '4', '4'],
    );
  });

  test('reads Avro in its JSON spelling, and says so', async () => {
    const options = { format: 'avro-confluent', 'avro-confluent.url': 'http://127.0.0.1:9' };
    const message = '{"name":{"string":"a"},"ts":1709287205000,"price":"\\u0004\\u00d2"}';
    const columns = 'name STRING, ts TIMESTAMP(3), price DECIMAL(5, 2)';
    const run = await runFiddle(fiddle(columns, options, [message]));
    expect(run.results[0].table).toEqual([['a', '2024-03-01 10:00:05.000', '12.34']]);
    const notice = run.notices.find(({ unlike }) => unlike?.kind === 'format');
    expect(notice.message).toContain("'avro-confluent'");
  });

  test.each([
    [
      'a NULL in a NOT NULL column',
      'id INT NOT NULL',
      JSON_FORMAT,
      ['{"ID":1}'],
      /line 1: id .*"ID"/,
    ],
    [
      'a NULL in a NOT NULL field',
      // On 1.20 the fields of a row that may be NULL may all be NULL too.
      byFlink({ '2.3': 'r ROW<a INT NOT NULL>', '1.20': 'r ROW<a INT NOT NULL> NOT NULL' }),
      JSON_FORMAT,
      ['{"r":{}}'],
      /1: r\.a is/,
    ],
    ['a format that is not text', 'id INT', { format: 'parquet' }, ['1'], /'parquet'/],
    ['too many messages', 'id INT', { format: 'csv' }, Array(200_001).fill(1), /line 200001: /],
  ])('refuses %s', async (_, columns, options, lines, message) => {
    const { error } = await runFiddle(fiddle(columns, options, lines));
    expect(error).toMatchObject({ code: 'DATA_ERROR', message: expect.stringMatching(message) });
  });

  test('takes a sent message, and stays open after a bad one', async () => {
    const request = fiddle('id INT, qty INT', { format: 'debezium-json' }, [], 'TABLE t');
    const run = await openRun({ ...request, trace: true });
    try {
      await run.send({ table: 't', message: DEBEZIUM[0] });
      await expect(run.send({ table: 't', message: '{"op":' })).rejects.toThrow(/400.*Corrupt/);
      expect(await run.send({ table: 't', message: DEBEZIUM[2] })).toMatchObject({ kind: '+U' });
      await run.until(({ results }) => results[0].changelog.length === 3);
    } finally {
      await run.close();
    }
  });
});

describe('the preview', () => {
  test('gives each line its rows, or the reason for none', async () => {
    const options = { ...JSON_FORMAT, 'key.format': 'json', 'key.fields': 'id' };
    const lines = kcat([
      { key: { id: 1 }, value: { id: 1, Name: 'a' } },
      { value: { id: 2 } },
      { key: { id: 1 }, value: null },
      { key: { id: 1 }, value: '{"id":"x"}' },
    ]);
    lines.messages.t += '\nnot kcat';
    const { readings, total } = await preview(fiddle('id INT, name STRING', options, lines));
    expect(total).toBe(5);
    expect(readings).toMatchObject([
      { outcome: 'read', rows: [{ values: ['1', null] }], nulls: [{ reason: 'spelling' }] },
      { outcome: 'skipped', why: expect.stringContaining('no key') },
      { outcome: 'skipped', why: expect.stringContaining('tombstone') },
      { outcome: 'failed', fix: { label: expect.stringContaining('json.ignore-parse-errors') } },
      { outcome: 'failed', line: 5, message: null, why: expect.stringContaining('kcat -J') },
    ]);
  });

  test.each([
    ['debezium-json', '{"schema":{},"payload":{"after":{"a":1},"op":"c"}}', 'schema-include'],
    ['csv', '1;2', "field-delimiter' = ';'"],
    ['csv', '1,', "null-literal' = ''"],
  ])('tries the fix for the %s message %s', async (format, message, option) => {
    const request = fiddle('a INT, b INT', { format }, [message]);
    const [{ fix }] = (await preview(request)).readings;
    expect(fix.label).toContain(option);
    expect((await preview(fixed(request, fix))).readings[0].outcome).toBe('read');
  });

  test('tells that a broken value deletes its key, and that a message is one line', async () => {
    const options = { ...UPSERT, 'value.json.ignore-parse-errors': 'true' };
    const lines = kcat([{ key: 'a', value: '{"n":' }]);
    const upsert = await preview(
      fiddle('k STRING PRIMARY KEY NOT ENFORCED, n INT', options, lines),
    );
    expect(upsert.readings).toMatchObject([
      byFlink({
        '2.3': {
          rows: [{ kind: '-D' }],
          nulls: [{ message: expect.stringContaining('deletes its key') }],
        },
        '1.20': { outcome: 'skipped', rows: [] },
      }),
    ]);
    const [first] = (await preview(fiddle('n INT', JSON_FORMAT, ['{', '"n": 1', '}']))).readings;
    expect([first.why, first.fix]).toEqual([
      expect.stringContaining('a line of its own'),
      undefined,
    ]);
  });

  test('reads a stretch, and names a table that is not declared', async () => {
    const request = fiddle('a INT', { format: 'csv' }, ['1', '', '2', '3']);
    const { readings } = await preview({ ...request, from: 2, limit: 1 });
    expect(readings).toMatchObject([{ line: 3, rows: [{ values: ['2'] }] }]);
    expect((await preview({ ...request, schema: '' })).error.message).toBe('No table is named t.');
  });

  test.each([
    [['{"order":{"at":"2024-03-01T10:00:05Z","n":[1.5]},"on":"2024-03-01","big":12345678901}']],
    [['{"schema":{},"payload":{"before":null,"after":{"id":1},"op":"c"}}']],
    [['1\t"a\tb"\t2024-03-01 10:00:05', '2\tc\t2024-03-01 10:00:06']],
    [['GET /']],
    [
      kcat([
        { key: { id: 1 }, value: { id: 1 }, headers: [['a', 'b']] },
        { key: { id: 1 }, value: null },
      ]),
    ],
    [kcat([{ key: 'a', value: '1,2' }])],
  ])('finds every message read by the table offered for %j', async (lines) => {
    const data = Array.isArray(lines) ? { messages: { t: lines.join('\n') } } : lines;
    const { sql } = offerTable('t', data.messages.t, data.messageEnvelope?.t);
    const { error, readings } = await preview({ schema: sql, query: '', ...data });
    expect(error).toBeNull();
    expect(readings.map(({ outcome, nulls }) => [outcome, ...nulls].join())).toEqual(
      data.messages.t.split('\n').map(() => 'read'),
    );
  });
});

describe("a sink's messages", () => {
  async function written(schema, query, stretch = '') {
    const run = await runFiddle({ schema, query, data: { s: 'k,n\n"a, b",1\n"a, b",2' } });
    expect(run.error).toBeNull();
    return api.get(`/api/runs/${run.id}/messages?${stretch}`);
  }
  const SOURCE = 'CREATE TABLE s (k STRING, n INT);';

  test('hold the exact values, with the key, headers and timestamp', async () => {
    const columns = `k STRING, tags ARRAY<STRING>, o BIGINT METADATA FROM 'offset' VIRTUAL,
      h MAP<STRING, STRING> METADATA FROM 'headers', ts TIMESTAMP_LTZ(3) METADATA FROM 'timestamp'`;
    const sink = topicTable(columns, { ...JSON_FORMAT, 'key.format': 'raw', 'key.fields': 'k' });
    const query = `INSERT INTO t SELECT k, ARRAY[k, 'NULL'], MAP['n', CAST(n AS STRING)],
      TO_TIMESTAMP_LTZ(${FIRST_TIMESTAMP}, 3) FROM s`;
    const { body } = await written(SOURCE + sink, query, 'from=1');
    expect(body).toMatchObject({ total: 2, problem: null });
    expect(body.messages).toMatchObject([
      {
        change: 1,
        topic: 't',
        key: 'a, b',
        value: '{"k":"a, b","tags":["a, b","NULL"]}',
        headers: [{ name: 'n', value: '2' }],
        timestamp: FIRST_TIMESTAMP,
      },
    ]);
  });

  test('end in a tombstone where an upsert table loses a key', async () => {
    const sink = topicTable('k STRING PRIMARY KEY NOT ENFORCED, n BIGINT', UPSERT);
    const query = 'INSERT INTO t SELECT k, COUNT(*) FROM s GROUP BY k HAVING COUNT(*) < 2';
    const { body } = await written(SOURCE + sink, query);
    expect(body.messages.map(({ value }) => value)).toEqual(['{"n":1}', null]);
  });

  test("are not there for a query's result", async () => {
    expect((await written(SOURCE, 'TABLE s')).status).toBe(404);
  });
});
