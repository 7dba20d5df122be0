import { apiClient, runFiddle, startKafkaBroker } from '@streamfiddle/testing';
import { startStockGateway } from '@streamfiddle/testing/stock-gateway';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { kcat, records, topicTable } from './topics.fixture';

const PAIR = 'id INT, name STRING';
const EVERY_TYPE = `b BOOLEAN, i INT, l BIGINT, f FLOAT, d DOUBLE, p DECIMAL(6, 2), s STRING, y BYTES,
  dt DATE, tm TIME(0), ts TIMESTAMP(3), lz TIMESTAMP_LTZ(3), a ARRAY<STRING>, m MAP<STRING, INT>,
  r ROW<x INT, z STRING>`;
const METADATA = `o BIGINT METADATA FROM 'offset' VIRTUAL, p INT METADATA FROM 'partition' VIRTUAL,
  ts TIMESTAMP(3) METADATA FROM 'timestamp', tt STRING METADATA FROM 'timestamp-type' VIRTUAL,
  h MAP<STRING, BYTES> METADATA FROM 'headers'`;
const UPSERT = { connector: 'upsert-kafka', 'key.format': 'json', 'value.format': 'json' };

const [ann, bob, renamed] = [
  { id: 1, name: 'ann' },
  { id: 2, name: 'bob' },
  { id: 1, name: 'anna' },
];
const canal = (type, data, old = null) => ({ database: 'd', table: 't', type, data, old });
const maxwell = (type, data, old) => ({ database: 'd', table: 't', type, data, old });

/** `bad` messages each fail a job, or are passed over where errors are ignored. */
const CASES = {
  json: {
    columns: EVERY_TYPE,
    good: [
      '{"b":true,"i":1,"l":9007199254740993,"f":0.1,"d":1e21,"p":35.499,"s":"é😀","y":"AP8=","dt":"2024-02-29","tm":"10:00:05","ts":"2024-03-01 10:00:05.123456","lz":"2024-03-01 10:00:05Z","a":["x, y",null,"NULL"],"m":{"z":1,"a":null},"r":{"z":"(","more":1}}',
      '{"b":"yes","i":" 7","l":1.9,"p":123456,"s":{"k":[1.50]},"I":2}',
      '[{"i":1},{"i":2}]',
      '{}',
      null,
    ],
    bad: ['{"i":1,"ts":"2024-03-01T10:00:05"}', '{"i":', '{"i":3000000000}', '{"a":{"i":5},"l":1}'],
  },
  csv: {
    columns: `${PAIR}, tags ARRAY<STRING>, ts TIMESTAMP(3)`,
    good: ['1,ann,a;b,2024-03-01 10:00:05', '2,"b,""ob""",c,2024-03-01 10:00:05.5', null],
    bad: ['x,cy,a,2024-03-01 10:00:05', '3,cy', '4,"cy'],
  },
  raw: { columns: 'line STRING', good: ['GET /é', '', null], bad: [] },
  'raw numbers': { format: 'raw', columns: 'n INT', good: ['abcd'], bad: ['abc'] },
  'debezium-json': {
    columns: `${PAIR}, origin STRING METADATA FROM 'value.source.table' VIRTUAL, PRIMARY KEY (id) NOT ENFORCED`,
    good: [
      { after: ann, op: 'c', source: { table: 'users' } },
      { after: ann, op: 'r' },
      { before: ann, after: renamed, op: 'u' },
      { before: bob, op: 'd' },
      null,
    ],
    bad: [{ after: bob, op: 'u' }, { op: 't' }, { payload: { after: bob, op: 'c' } }],
  },
  'canal-json': {
    good: [
      canal('INSERT', [ann, bob]),
      canal('UPDATE', [renamed], [{ name: 'ann' }]),
      canal('CREATE', null),
      canal('DELETE', [bob]),
    ],
    bad: [canal('TRUNCATE', null), 'oops'],
  },
  'maxwell-json': {
    good: [
      maxwell('insert', ann),
      maxwell('update', renamed, { name: 'ann' }),
      maxwell('delete', renamed),
    ],
    bad: [maxwell('bootstrap-start', {}), 'oops'],
  },
  'ogg-json': {
    good: [
      { after: ann, op_type: 'I' },
      { before: ann, after: renamed, op_type: 'U' },
      { before: renamed, op_type: 'D' },
    ],
    bad: [{ after: ann, op_type: 'U' }, 'oops'],
  },
  'keys and metadata': {
    format: 'json',
    columns: `k_id INT, ${PAIR}, ${METADATA}`,
    options: {
      'key.format': 'json',
      'key.fields': 'k_id',
      'key.fields-prefix': 'k_',
      'value.format': 'json',
      'value.fields-include': 'EXCEPT_KEY',
    },
    good: [
      {
        key: { id: 9 },
        value: ann,
        headers: [
          ['z', '1'],
          ['a', null],
          ['z', '2'],
        ],
      },
      { value: bob },
      { key: { id: 8 }, value: null },
      { key: { ID: 7 }, value: bob },
    ],
    bad: [{ key: 'plain', value: ann }],
  },
  'upsert-kafka': {
    format: 'json',
    columns: 'id INT PRIMARY KEY NOT ENFORCED, name STRING NOT NULL',
    options: UPSERT,
    good: [
      { key: { id: 1 }, value: ann },
      { key: { id: 2 }, value: bob },
      { key: { id: 1 }, value: renamed },
      { key: { id: 1 }, value: renamed },
      { key: { id: 2 }, value: null },
      { key: { id: 5 }, value: null },
      { key: { id: 6 }, value: { id: 7, name: 'the value wins' } },
      { value: bob },
    ],
    bad: [
      { key: { id: 3 }, value: 'oops' },
      { key: { id: 1 }, value: '{"id":' },
      { key: 'oops', value: ann },
    ],
  },
};

const TRIALS = Object.entries(CASES)
  .flatMap(([name, given]) => {
    const { format = name, columns = PAIR, options = { format }, good, bad } = given;
    const parts = 'format' in options ? [''] : ['key.', 'value.'];
    const ignoring = Object.fromEntries(
      parts.map((part) => [`${part}${format}.ignore-parse-errors`, 'true']),
    );
    const trial = (title, messages, more, fails = false) => ({
      title: `${name}: ${title}`,
      columns,
      options: { ...options, ...more },
      messages,
      fails,
    });
    return [
      trial('sound messages', good),
      ...bad.map((each, at) => trial(`malformed message ${at + 1}`, [good[0], each], {}, true)),
      ...(format === 'raw' ? [] : [trial('errors ignored', [...good, ...bad, good[0]], ignoring)]),
    ];
  })
  .map((trial, at) => ({ ...trial, topic: `topic-${at}` }));

let broker, gateway;

beforeAll(async () => {
  [broker, gateway] = await Promise.all([
    startKafkaBroker('unused'),
    startStockGateway('shared', ['-XX:TieredStopAtLevel=1'], { withKafka: true }),
  ]);
  await broker.produce(
    TRIALS.flatMap(({ topic, messages }) => records(messages).map((it) => ({ ...it, topic }))),
  );
}, 300_000);

afterAll(() => Promise.all([gateway?.close(), broker?.close()]));

function tableOn(topic, columns, options, name) {
  const bounded = { 'scan.bounded.mode': 'latest-offset' };
  const place = { topic, 'properties.bootstrap.servers': broker.openAddress };
  return topicTable(columns, { ...options, ...place, ...bounded }, name);
}

async function throughKafka(tables, ...statements) {
  const session = await gateway.openSession();
  const changelog = [];
  try {
    for (const table of tables) await session.configure(table);
    for (const statement of statements) {
      changelog.length = 0;
      const settings = { 'table.dml-sync': 'true' };
      for await (const rows of session.execute(statement, settings)) changelog.push(...rows);
    }
    return { changelog };
  } catch (error) {
    return { error: JSON.parse(error.message.slice(error.message.indexOf('{'))).errors.join('\n') };
  } finally {
    await session.close();
  }
}

/** On its way from the cluster, an exception loses Jackson's source and the JVM's own NPE text. */
function portable(text) {
  return text
    .replace(/\[Source: .*?; line/g, '[line')
    .replace(/NullPointerException: .*/g, 'NullPointerException');
}

test.each(TRIALS)('$title', async ({ topic, columns, options, messages, fails }) => {
  const [schema, query] = [tableOn(topic, columns, options), 'SELECT * FROM t'];
  const [real, run] = await Promise.all([
    throughKafka([schema], query),
    runFiddle({ schema, query, ...kcat(messages, topic) }),
  ]);
  if (!fails) {
    expect([real.error, run.error]).toEqual([undefined, null]);
    expect(real.changelog).not.toEqual([]);
    return expect(run.results[0].changelog).toEqual(real.changelog);
  }
  expect(run.error).toMatchObject({ code: 'DATA_ERROR', cell: { row: 2 } });
  expect(real.error).toContain('Failed to deserialize consumer record');
  for (const cause of portable(run.error.detail).split('\nCaused by: ')) {
    expect(portable(real.error)).toContain(cause);
  }
});

test.each([
  ['json', { format: 'json', 'key.format': 'raw', 'key.fields': 'name' }, ''],
  ['csv', { format: 'csv' }, ''],
  ['debezium-json', { format: 'debezium-json' }, ''],
  ['upsert-kafka', UPSERT, ', PRIMARY KEY (id) NOT ENFORCED'],
])('a %s sink shows the messages that Flink writes', async (name, options, key) => {
  const columns = `${PAIR}, tags ARRAY<STRING>, p DECIMAL(30, 10), lz TIMESTAMP_LTZ(3)${key}`;
  const sink = tableOn(`sink-${name}`, columns, options);
  const insert = `INSERT INTO t SELECT 1, 'é "a"', ARRAY['x, y', 'NULL'], 1000, TO_TIMESTAMP_LTZ(5, 3)
    ${key && 'ON CONFLICT DO DEDUPLICATE'}`;
  const raw = {
    'key.format': 'raw',
    'key.fields': 'k',
    'value.format': 'raw',
    'value.fields-include': 'EXCEPT_KEY',
  };
  const reader = tableOn(`sink-${name}`, 'k STRING, v STRING', raw, 'written');
  const real = await throughKafka([sink, reader], insert, 'SELECT * FROM written');
  const run = await runFiddle({ schema: sink, query: insert });
  const { body } = await apiClient().get(`/api/runs/${run.id}/messages`);
  expect(real).toEqual({
    changelog: body.messages.map(({ key, value }) => ({ kind: '+I', values: [key, value] })),
  });
  expect(body.total).toBe(1);
});
