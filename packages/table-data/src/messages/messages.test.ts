import { describe, expect, test } from 'vitest';
import { parseDataType } from '../cells/data-type';
import {
  createRespeller,
  detectEnvelope,
  messageLayout,
  nullReasons,
  offerTable,
  readMessageLines,
  rewriteMessages,
} from './index';

const KCAT = `% Auto-selecting Consumer mode (use -P or -C to override)
{"topic":"orders","partition":2,"offset":9007199254740993,"tstype":"create","ts":1709287205000,"broker":1,"headers":["trace","a1","none",null],"key":"k1","payload":"{\\"id\\":1}"}
{"topic":"orders","partition":0,"offset":4,"tstype":"logappend","ts":1709287206000,"broker":1,"key":"k1","payload":null}
% Reached end of topic orders [0] at offset 5`;

const CONSOLE = `CreateTime:1709287205000\tPartition:2\tOffset:7\ttrace:a1,list:x,y\tk1\t{"id":1}
CreateTime:1709287206000\tPartition:0\tOffset:4\tNO_HEADERS\tk1\tnull
^CProcessed a total of 2 messages`;

const messagesOf = (text, envelope) => readMessageLines(text, envelope).map((it) => it.message);

function tableOf(columns, options, more = {}) {
  return {
    name: 't',
    connector: options.connector ?? 'kafka',
    primaryKey: [],
    options,
    columns: Object.entries(columns).map(([name, type]) => ({
      name,
      type,
      logicalType: parseDataType(type),
      origin: 'physical',
    })),
    ...more,
  };
}

describe('envelopes', () => {
  test('kcat gives the key, position, headers and tombstones, and its chatter is no message', () => {
    expect(readMessageLines(KCAT, 'kcat').map(({ line }) => line)).toEqual([2, 3]);
    expect(messagesOf(KCAT, 'kcat')).toMatchObject([
      {
        key: 'k1',
        value: '{"id":1}',
        topic: 'orders',
        partition: 2,
        offset: '9007199254740993',
        timestamp: 1709287205000,
        timestampType: 'CreateTime',
        headers: [
          { name: 'trace', value: 'a1' },
          { name: 'none', value: null },
        ],
      },
      { value: null, timestampType: 'LogAppendTime', headers: [] },
    ]);
  });

  test('the console consumer gives the same', () => {
    expect(messagesOf(CONSOLE, 'console')).toMatchObject([
      {
        key: 'k1',
        value: '{"id":1}',
        partition: 2,
        offset: '7',
        timestamp: 1709287205000,
        headers: [
          { name: 'trace', value: 'a1' },
          { name: 'list', value: 'x,y' },
        ],
      },
      { key: 'k1', value: null, headers: [] },
    ]);
  });

  test.each([
    ['user:1\t{"a":1}', { key: 'user:1', value: '{"a":1}', headers: [] }],
    ['null\ta\tb', { key: null, value: 'a\tb' }],
    ['Offset:3\t{"a":1}', { key: null, value: '{"a":1}', offset: '3' }],
    ['NO_TIMESTAMP\tNO_HEADERS\tv', { key: null, value: 'v', timestamp: null }],
  ])('the console line %j is taken apart', (line, message) => {
    expect(messagesOf(line, 'console')).toMatchObject([message]);
  });

  test.each([
    ['kcat', '\n{"id":1}', 'kcat -J'],
    ['kcat', '\n{"payload":"a","partition":"x"}', 'its partition'],
    ['console', 'k\tv\nv', 'lacks a tab'],
  ])('a line that does not fit %s is named', (envelope, text, problem) => {
    expect(readMessageLines(text, envelope).at(-1)).toEqual({
      line: 2,
      problem: expect.stringContaining(problem),
    });
  });

  test.each([
    [KCAT, 'kcat'],
    [CONSOLE, 'console'],
    ['1\t{"a":1}\n1\tnull', 'console'],
    ['{"schema":{},"payload":{"op":"c"}}', null],
    ['1\tann\n2\tbob', null],
    ['', null],
  ])('the envelope of %j is %s', (text, envelope) => {
    expect(detectEnvelope(text)).toBe(envelope);
  });

  test.each([
    [KCAT, 'kcat'],
    [CONSOLE, 'console'],
    ['a1\r\n\r\nb', undefined],
  ])('rewriting %j changes what it is asked to, and nothing else', (text, envelope) => {
    const swap = (part) => part?.replace('a1', '$&z') ?? null;
    const rewritten = rewriteMessages(text, envelope, (message) => ({
      ...message,
      value: swap(message.value),
      headers: message.headers.map(({ name, value }) => ({ name, value: swap(value) })),
    }));
    expect(rewritten).toBe(swap(text));
  });
});

describe('layouts', () => {
  const columns = { k_id: 'INT', id: 'INT', name: 'STRING' };

  test('the key and the value each get their fields and their own options', () => {
    const options = {
      'key.format': 'csv',
      'key.fields': 'k_id',
      'key.fields-prefix': 'k_',
      'key.csv.field-delimiter': ';',
      'value.format': 'json',
      'value.fields-include': 'EXCEPT_KEY',
      'value.json.ignore-parse-errors': 'true',
      'json.fail-on-missing-field': 'true',
    };
    const { key, value } = messageLayout(tableOf(columns, options));
    expect(key).toMatchObject({ format: 'csv', fields: [{ name: 'id', position: 0 }] });
    expect(key.options).toEqual({ 'field-delimiter': ';' });
    expect(value.options).toEqual({ 'ignore-parse-errors': 'true' });
    expect(value.fields.map(({ name }) => name)).toEqual(['id', 'name']);
  });

  test.each([
    [{ format: 'parquet' }, "'parquet'"],
    [{ format: 'json', 'key.format': 'json', 'key.fields': 'nope' }, 'nope'],
  ])('%j is refused', (options, problem) => {
    expect(messageLayout(tableOf(columns, options)).problem).toContain(problem);
  });
});

describe('JSON spellings', () => {
  const respelt = (format, columns, json) => {
    const layout = messageLayout(tableOf(columns, { format }));
    return JSON.parse(createRespeller(layout.value, layout.columns)(JSON.stringify(json)));
  };

  test("Avro's unions, times, bytes and decimals", () => {
    const columns = {
      s: 'STRING',
      r: 'ROW<n INT>',
      ts: 'TIMESTAMP(3)',
      d: 'DATE',
      b: 'BYTES',
      p: 'DECIMAL(5, 2)',
      m: 'MAP<STRING, INT>',
    };
    const record = {
      s: { string: 'a' },
      r: { 'shop.Inner': { n: { int: 1 } } },
      ts: { long: 1709287205123 },
      d: 19783,
      b: 'ÿ',
      p: 'ÿ\u0085',
      m: { map: { int: 1 } },
    };
    expect(respelt('avro-confluent', columns, record)).toEqual({
      s: 'a',
      r: { n: 1 },
      ts: '2024-03-01T10:00:05.123',
      d: '2024-03-01',
      b: '/w==',
      p: '-123E-2',
      m: { int: 1 },
    });
  });

  test("Protobuf's names and timestamps", () => {
    const columns = { user_name: 'STRING', at: 'ROW<seconds BIGINT, nanos INT>' };
    expect(respelt('protobuf', columns, { userName: 'a', at: '2024-03-01T10:00:05.5Z' })).toEqual({
      user_name: 'a',
      at: { seconds: '1709287205', nanos: '500000000' },
    });
  });
});

test('each NULL has its reason, within a ROW too', () => {
  const columns = { userName: 'STRING', gone: 'INT', n: 'INT', no: 'INT', o: 'ROW<sku STRING>' };
  const layout = messageLayout(tableOf(columns, { format: 'debezium-json' }));
  const after = { user_name: 'a', n: 'x', no: null, o: { SKU: 'b' }, more: { gone: 1 } };
  const rows = [{ kind: '+I', values: [null, null, null, null, '[null]'] }];
  const reasons = nullReasons(layout, { key: null, value: JSON.stringify({ after }) }, rows, null);
  expect(reasons.map((it) => [[it.column, ...it.fields].join('.'), it.reason, it.message])).toEqual(
    [
      ['userName', 'spelling', expect.stringContaining('"user_name"')],
      ['gone', 'missing', expect.stringContaining('within "more"')],
      ['n', 'unparseable', expect.stringContaining('"x"')],
      ['no', 'null', expect.any(String)],
      ['o.sku', 'spelling', expect.stringContaining('"SKU"')],
    ],
  );
});

describe('the offered table', () => {
  test('keeps the exact names, and sets the option that its timestamps need', () => {
    const { sql } = offerTable('t', '{"userName":"a","order":{"at":"2024-03-01T10:00:05Z"}}');
    expect(sql).toContain('userName STRING,\n  `order` ROW<`at` TIMESTAMP_LTZ(3)>');
    expect(sql).toContain("'json.timestamp-format.standard' = 'ISO-8601'");
  });

  test('is an upsert table where there are tombstones', () => {
    const { sql } = offerTable('t', KCAT, 'kcat');
    expect(sql).toContain('PRIMARY KEY (key_text) NOT ENFORCED');
    expect(sql).toContain("'connector' = 'upsert-kafka',\n  'topic' = 'orders'");
  });

  test.each([
    ['{"before":null,"after":{"id":1},"op":"c"}', 'debezium-json'],
    ['{"after":{"id":1},"op_type":"I"}', 'ogg-json'],
    ['{"database":"d","type":"INSERT","data":[{"id":"1"}]}', 'canal-json'],
    ['{"database":"d","type":"insert","data":{"id":1}}', 'maxwell-json'],
    ['{"type":"click","data":{"id":1}}', 'json'],
    ['1;"a;b"\n2;c', 'csv'],
    ['GET / 200\nGET /a, b 404', 'raw'],
  ])('for %j is in %s', (text, format) => {
    expect(offerTable('t', text).format).toBe(format);
  });

  test('needs a message', () => {
    expect(offerTable('t', ' \n')).toBeNull();
  });
});
