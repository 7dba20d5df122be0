import { deferred } from '@streamfiddle/core/async';
import { engineTools, scratchFolder } from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchEngine } from '../engine-process';
import { onLines } from '../lines';
import * as protocol from './index';

// This speaks to the engine directly, to see each message before parsing has dropped anything.
const { REQUESTS } = protocol;
const waiting = new Map();
const used = new Set();
const unasked = [];
const ready = deferred();
const ended = deferred();
let engine, home;

const send = (message) => engine.stdin.write(`${JSON.stringify(message)}\n`);

/** A field that only Java has would be dropped, and one that only TypeScript has is missed. */
function exactly(schema, value) {
  expect(schema.parse(value)).toStrictEqual(value);
  return value;
}

async function request(method, body) {
  const [bodySchema, resultSchema] = REQUESTS[method];
  const answer = deferred();
  waiting.set(waiting.size, answer);
  used.add(method);
  send({ request: waiting.size - 1, method, body: exactly(bodySchema, body) });
  const { result, failure } = exactly(protocol.replySchema, await answer.promise);
  return failure ? { failure } : exactly(resultSchema, result);
}

function bindingFor({ table: { connector, options } }) {
  if (connector === 'datagen') return { provider: 'STOCK', options };
  if (connector === 'faker') return { provider: 'FAKER' };
  if (connector === 'none') return { provider: 'INVALID', message: 'No.' };
  if (connector === 'upsert') return { provider: 'WORKER', kinds: ['+I', '+U', '-D'] };
  return { provider: 'WORKER', kinds: ['+I'], bounded: options.bounded === 'true', lookup: true };
}

beforeAll(async () => {
  home = scratchFolder();
  engine = launchEngine({
    home: home.path,
    slots: 4,
    heapMegabytes: 512,
    ...(await engineTools()),
  });
  engine.stderr.resume();
  onLines(engine.stdout, (line) => {
    const message = JSON.parse(line);
    if ('reply' in message) return waiting.get(message.reply).resolve(message);
    unasked.push(message);
    if ('question' in message) send({ answer: message.question, body: bindingFor(message.body) });
    if (message.event === 'ready') ready.resolve();
    if (message.event === 'ended') ended.resolve();
  });
  await ready.promise;
});

afterAll(async () => {
  const closed = new Promise((resolve) => engine.on('close', resolve));
  engine.stdin.end();
  await closed;
  home.remove();
});

const TABLES = [
  `CREATE TABLE t (k STRING, v INT, ts TIMESTAMP(3), pt AS PROCTIME(), twice AS v * 2, WATERMARK FOR ts AS ts - INTERVAL '1' SECOND)`,
  `CREATE TABLE every_type (id INT, a ARRAY<CHAR(2)>, m MAP<DATE, DECIMAL(4, 2)>, r ROW<b BYTES, t TIME>, o BIGINT METADATA)`,
  `CREATE TABLE made (id INT, ts AS NOW(), WATERMARK FOR ts AS ts) WITH ('connector' = 'datagen')`,
  `CREATE TABLE b (id INT) WITH ('bounded' = 'true')`,
  `CREATE TABLE totals (k STRING PRIMARY KEY NOT ENFORCED, n INT) WITH ('connector' = 'upsert')`,
  `CREATE TABLE refused (id INT) WITH ('connector' = 'none')`,
];

/** Between them, these give an operator every fact that it can have. */
const QUERIES = [
  [
    `SELECT k, RAND() FROM TABLE(HOP(TABLE t, DESCRIPTOR(ts), INTERVAL '1' SECOND, INTERVAL '2' SECOND)) WHERE v > 1 GROUP BY window_start, k LIMIT 1`,
  ],
  [
    `SELECT x.k FROM t x LEFT JOIN t y ON x.k = y.k AND x.ts BETWEEN y.ts AND y.ts + INTERVAL '1' HOUR`,
  ],
  [
    `SELECT * FROM t MATCH_RECOGNIZE (ORDER BY ts MEASURES A.v AS v PATTERN (A) WITHIN INTERVAL '1' HOUR DEFINE A AS v > 0)`,
  ],
  [
    `SELECT id, COUNT(DISTINCT CAST(ts AS STRING)) FROM made GROUP BY id`,
    {
      'table.optimizer.distinct-agg.split.enabled': 'true',
      'table.exec.state.ttl': '1 h',
      'table.exec.mini-batch.enabled': 'true',
      'table.exec.mini-batch.allow-latency': '1 s',
      'table.exec.mini-batch.size': '9',
    },
  ],
  [`SELECT x.k FROM t x JOIN t y ON x.k IS NOT DISTINCT FROM y.k AND x.v < y.v`],
  [`SELECT LAG(v) OVER (ORDER BY ts) FROM t`],
  [`SELECT id + 1 FROM t JOIN b FOR SYSTEM_TIME AS OF t.pt ON v = id`],
  [`INSERT INTO totals SELECT k, SUM(v) FROM t GROUP BY k`],
  [`SELECT k, INTERVAL '1' DAY FROM t WHERE 1 = 0`],
  [`SELECT * FROM b x JOIN b y ON x.id < y.id`, { 'execution.runtime-mode': 'batch' }],
];

test('both sides know the same methods and the same values of each enum', async () => {
  const { methods, enums } = await request('vocabulary', {});
  const tags = (union, key) => union.options.map(({ shape }) => shape[key].value).sort();
  expect(methods.sort()).toEqual(Object.keys(REQUESTS).sort());
  expect({ ...enums, provider: enums.provider.sort(), signal: enums.signal.sort() }).toEqual({
    budget: protocol.budgetSchema.options,
    statementKind: protocol.statementKindSchema.options,
    role: protocol.roleSchema.options,
    clauseKind: protocol.clauseKindSchema.options,
    provider: tags(protocol.bindingSchema, 'provider'),
    signal: tags(protocol.feedSignalSchema, 'type'),
  });
});

test('every message has exactly the fields that its definition gives it', async () => {
  const session = await request('session.open', {});
  const execute = (sql, settings = {}, clock = undefined) =>
    request('session.execute', { session, sql, settings, clock });
  for (const sql of TABLES) expect(await execute(sql)).toMatchObject({ job: null });
  await request('parse', {
    statements: [...TABLES, QUERIES[0][0], 'CREATE TABLE c LIKE t', 'SELECT FROM', 'SET a=b'],
  });
  await request('session.tables', { session });
  await request('session.validate', {
    session,
    sql: QUERIES[0][0],
    settings: {},
    withExpressions: true,
  });
  expect((await execute('EXPLAIN SELECT k, SUM(v) FROM t GROUP BY k')).advice).not.toEqual([]);
  expect(await execute('TABLE refused')).toHaveProperty('failure');

  const facts = new Set();
  for (const [sql, settings, clock] of [...QUERIES, ['SELECT NOW() FROM t', {}, 0]]) {
    const { job, failure } = await execute(sql, settings, clock);
    expect(failure, sql).toBeUndefined();
    for (const fact of job.operators.flatMap(Object.keys)) facts.add(fact);
  }
  const defined = Object.keys(protocol.jobDescriptionSchema.shape.operators.element.shape);
  expect([...facts].sort()).toEqual(defined.sort());

  const { job } = await execute(
    `INSERT INTO every_type (id, a) SELECT v, ARRAY['ab'] FROM t JOIN b FOR SYSTEM_TIME AS OF t.pt ON v = id`,
    {},
    0,
  );
  await request('job.setClock', { job: job.id, time: 1 });
  const [{ id: feed }] = job.feeds;
  const rows = [{ kind: '+I', values: ['a', '1', '2024-01-01 10:00:00'], partition: '' }];
  await request('lookup.apply', { feed: job.lookups[0].id, rows: [{ ...rows[0], values: ['1'] }] });
  await request('job.start', {
    job: job.id,
    maxRowCharacters: 1000,
    outside: false,
    recordedCharacters: 1000,
  });
  await request('feed.times', { feed, rows });
  await request('feed.push', { feed, rows });
  await request('job.settle', { job: job.id });
  const moves = [
    { clock: 2 },
    { lookup: job.lookups[0].id, rows: [{ ...rows[0], values: ['2'] }] },
    { feed, rows },
    { feed, signal: { type: 'WATERMARK', partitions: [''], watermark: 1.9e12 } },
  ];
  await request('job.step', { job: job.id, steps: [moves] });
  await request('job.checkpoint', { job: job.id });
  await request('job.stopRecording', { job: job.id });
  await request('job.progress', { job: job.id });
  await request('status', {});
  const partitions = [''];
  for (const signal of [
    { type: 'OPEN', partitions },
    { type: 'WATERMARK', partitions, watermark: 2e12 },
    { type: 'IDLE', partitions },
    { type: 'LAST_WATERMARK', partitions },
    { type: 'STOP' },
  ]) {
    expect(await request('feed.signal', { feed, signal })).toBeNull();
  }
  await ended.promise;
  await request('job.cancel', { job: job.id });
  await request('session.close', { session });

  const part = { format: 'json', options: {}, fields: [{ name: 'a', position: 0 }] };
  const type = { kind: 'ARRAY', element: { kind: 'INT', nullable: true }, nullable: true };
  const columns = [{ name: 'a', type, metadata: null }];
  const layout = { columns, key: part, value: part, upsert: false, timeZone: 'UTC' };
  const changes = ['+I', '-D'].map((kind) => ({ kind, values: ['[1]'] }));
  const written = await request('messages.write', { layout, rows: changes });
  expect(written).toMatchObject({
    messages: [{ value: '{"a":[1]}' }],
    failure: { refused: false },
  });
  const messages = [written.messages[0], { ...written.messages[0], key: '{' }];
  const read = (body) =>
    request('messages.read', { layout, messages, mostCharacters: 99, ...body });
  expect(await read()).toMatchObject([{ rows: [{ values: ['[1]'] }] }, { failedInKey: true }]);
  expect(await read({ mostCharacters: 2 })).toEqual([]);
  const registry = { ...part, format: 'avro-confluent' };
  expect((await read({ layout: { ...layout, value: registry } })).failure.refused).toBe(true);

  for (const message of unasked)
    exactly('event' in message ? protocol.eventSchema : protocol.questionSchema, message);
  expect(new Set(unasked.map(({ event, topic }) => event ?? topic))).toEqual(
    new Set(['ready', 'bind', 'rows', 'stepped', 'ended']),
  );
  expect([...used].sort()).toEqual(Object.keys(REQUESTS).sort());
});

test('the engine refuses a field that it does not know', async () => {
  const answer = deferred();
  waiting.set(-1, answer);
  send({ request: -1, method: 'parse', body: { statements: [], more: 1 } });
  expect((await answer.promise).failure.causes[0].message).toContain('more');
});
