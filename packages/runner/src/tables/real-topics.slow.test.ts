import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { runFiddle, startKafkaBroker, until } from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ownExecutor, PATIENT } from '../executor.fixture';
import { readKafkaClusters } from './kafka-settings';

const PASSWORD = 'correct-horse';

/** Confluent's registry is not on Maven Central, so this answers the two calls that Flink makes. */
async function startRegistry() {
  const schemas = [];
  const authorization = `Basic ${btoa(`fiddle:${PASSWORD}`)}`;
  const server = createServer(async (request, response) => {
    if (request.headers.authorization !== authorization) return response.writeHead(401).end('{}');
    const answer =
      request.method === 'POST'
        ? { id: schemas.push((await json(request)).schema) }
        : { schema: schemas[Number(/ids\/(\d+)/.exec(request.url)[1]) - 1] };
    response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(answer));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, schemas, server };
}

let broker, registry, executor;

beforeAll(async () => {
  [broker, registry] = await Promise.all([startKafkaBroker(PASSWORD), startRegistry()]);
  const options = {
    'basic-auth.credentials-source': 'USER_INFO',
    'basic-auth.user-info': `fiddle:${PASSWORD}`,
  };
  const cluster = {
    brokers: [broker.address],
    write: ['shop.*'],
    properties: broker.login,
    registry: { url: registry.url, options },
  };
  executor = ownExecutor({ kafka: readKafkaClusters(JSON.stringify({ clusters: [cluster] })) });
  await executor.enginePid();
}, 300_000);

afterAll(async () => {
  registry?.server.close();
  await Promise.all([executor?.close(), broker?.close()]);
});

function table(name, columns, options) {
  const all = {
    connector: 'kafka',
    topic: `shop.${name}`,
    'properties.bootstrap.servers': broker.address,
    ...options,
  };
  const listed = Object.entries(all).map(([key, value]) => `'${key}' = '${value}'`);
  return `CREATE TABLE ${name} (${columns}) WITH (${listed.join(', ')});`;
}

const lines = ({ changelog }) => changelog.map(({ values }) => values.join(' '));

/** Runs a script that ends by itself. No run's log may hold the password. */
async function finish(request) {
  const run = executor.start({ ...request, explain: true });
  const outcome = await run.outcome;
  expect(JSON.stringify([outcome, run.state])).not.toContain(PASSWORD);
  return { ...run.state, ...outcome };
}

test('Avro orders come in, and windowed totals go out to a topic and show live', async () => {
  const avro = { format: 'avro-confluent', 'avro-confluent.url': registry.url };
  const schema =
    table('orders', 'supplier STRING, price INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts', avro) +
    table('totals', 'supplier STRING, total INT', {
      format: 'json',
      'scan.bounded.mode': 'latest-offset',
    });
  async function order(...rows) {
    const data = {
      typed: ['supplier,price,ts', ...rows].join('\n').replaceAll('@', '2024-01-01 10:00:'),
    };
    const query = 'INSERT INTO orders SELECT * FROM typed';
    const typed = 'CREATE TABLE typed (supplier STRING, price INT, ts TIMESTAMP(3));';
    expect(await finish({ schema: schema + typed, query, data })).toMatchObject({
      error: null,
      repeatable: false,
    });
  }

  await order('Alder,2,@01', 'Alder,3,@02', 'Birch,7,@06');
  const totals = executor.start({
    schema,
    query: `INSERT INTO totals SELECT supplier, SUM(price)
      FROM TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '5' SECOND)
      GROUP BY window_start, window_end, supplier`,
    trace: true,
    keepOpen: true,
  });
  await totals.hasRows();
  expect(lines(totals.state.results[0])).toEqual(['Alder 5']);
  await order('Cedar,1,@10');
  await until(() => totals.state.results[0].changelog.length > 1, PATIENT);
  const stored = await finish({ schema, query: 'SELECT * FROM totals', mode: 'batch' });
  expect(await totals.stop()).toMatchObject({ status: 'stopped' });

  expect(totals.state.results[0].sink).toBe('totals');
  expect(lines(totals.state.results[0])).toEqual(['Alder 5', 'Birch 7']);
  expect(lines(stored.results[0])).toEqual(['Alder 5', 'Birch 7']);
  expect(registry.schemas[0]).toContain('supplier');
});

test('CSV keys, Avro values, upserts and metadata make the round trip', async () => {
  const columns =
    "item STRING PRIMARY KEY NOT ENFORCED, n BIGINT, stamp TIMESTAMP_LTZ(3) METADATA FROM 'timestamp'";
  const { error, results, notices } = await finish({
    schema: table('stock', columns, {
      connector: 'upsert-kafka',
      'key.format': 'csv',
      'value.format': 'avro',
      'scan.bounded.mode': 'latest-offset',
    }),
    query: `INSERT INTO stock SELECT item, COUNT(*), TO_TIMESTAMP_LTZ(1000, 3) FROM (VALUES ('a'), ('a')) t (item) GROUP BY item;
      SELECT * FROM stock`,
  });
  expect(error).toBeNull();
  for (const result of results) {
    expect(result.table.rows().map(({ values }) => values)).toEqual([
      ['a', '2', '1970-01-01 00:00:01.000'],
    ]);
  }
  expect(results).toHaveLength(2);
  expect(notices).toContainEqual(expect.objectContaining({ table: 'stock', real: true }));
});

test('the real connector’s refusal shows no credentials', async () => {
  const schema = table('bad', 'n INT', {
    format: 'avro-confluent',
    'avro-confluent.url': registry.url,
    'json.nonsense': 'x',
  });
  const { error } = await finish({ schema, query: 'SELECT * FROM bad; SHOW CREATE TABLE bad' });
  expect(JSON.stringify(error)).toContain('json.nonsense');
});

test('another topic, even through a hint, and any topic on a stack left alone, is a stand-in', async () => {
  const schema = table('plain', 'n INT', { format: 'json' });
  const query = "SELECT COUNT(*) FROM plain /*+ OPTIONS('topic' = 'payroll') */";
  const hinted = await finish({ schema, query, mode: 'batch' });
  const unconfigured = await runFiddle({
    schema,
    query: 'SELECT COUNT(*) FROM plain',
    mode: 'batch',
  });
  expect(hinted.notices[0].message).toContain("'payroll' is not open for reading");
  for (const { error, notices } of [hinted, unconfigured]) {
    expect(error).toBeNull();
    expect(notices.map(({ message }) => message).join('\n')).toContain('A stand-in replaces');
  }
});
