import { apiClient } from '@streamfiddle/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRoom } from '../rooms/room-client.fixture';
import { unique } from '../runs/sql.fixture';

const api = apiClient();
const save = async (fiddle) => (await api.post('/api/fiddles', fiddle)).body;

const schema = `CREATE TABLE t (id INT, password STRING, headers MAP<STRING, BYTES> METADATA VIRTUAL)
  WITH ('connector' = 'kafka', 'topic' = 't', 'format' = 'json',
    'properties.bootstrap.servers' = '127.0.0.1:9', 'scan.startup.mode' = 'earliest-offset')`;
const kcat = (payload, token = 'x') =>
  JSON.stringify({
    topic: 't',
    partition: 0,
    offset: 1,
    headers: ['x-api-key', token],
    key: null,
    payload,
  });
const FIELDS = {
  messages: { t: kcat('{"id":1}') },
  messageEnvelope: { t: 'kcat' },
  watermarks: 'periodic',
};

test('each new field changes a fiddle’s code, and its default does not', async () => {
  const plain = { schema, query: unique('SELECT id FROM t') };
  const defaults = { messages: {}, messageEnvelope: { t: 'kcat' }, watermarks: 'every-event' };
  expect(await save({ ...plain, ...defaults })).toEqual(await save(plain));

  const { messages, messageEnvelope } = FIELDS;
  const saved = await Promise.all(
    [{}, { messages }, { messages, messageEnvelope }, FIELDS].map((each) =>
      save({ ...plain, ...each }),
    ),
  );
  expect(new Set(saved.map(({ shortCode }) => shortCode)).size).toBe(4);
  expect((await api.get(`/api/fiddles/${saved[3].shortCode}`)).body).toMatchObject(FIELDS);
});

test('too many messages, messages beside data, and messages in an exercise are refused', async () => {
  const refusal = async (path, body) => (await api.post(path, { query: '', ...body })).body.error;
  const large = { data: { u: 'n' }, messages: { t: 'x'.repeat(5 * 1024 * 1024) } };
  expect(await refusal('/api/runs', large)).toMatch(/with the messages, has 5,242,881 bytes/);
  for (const path of ['/api/runs', '/api/fiddles', '/api/links', '/api/rooms']) {
    expect(await refusal(path, { ...FIELDS, data: { t: 'id' } })).toMatch(
      /t has both data and messages/,
    );
  }
  const exercise = { ...FIELDS, schema, title: 'T', prompt: '', solution: 'SELECT id FROM t' };
  expect(await refusal('/api/exercises', exercise)).toMatch(/cannot read messages/);
});

test('a room keeps them, and messages alone are work that History keeps', async () => {
  const room = await createRoom(FIELDS);
  const [path, as] = [`/api/rooms/${room.id}`, { token: room.editToken }];
  expect((await api.get(path, as)).body).toMatchObject(FIELDS);
  const other = { query: '', messages: { u: '{}' } };
  const { number } = (await api.post(`${path}/versions`, other, as)).body;
  await api.post(`${path}/versions/${number}/restore`, {}, as);
  const { messages, messageEnvelope, watermarks } = (await api.get(path, as)).body;
  expect({ query: '', messages, messageEnvelope, watermarks }).toEqual(other);
  expect((await api.get(`${path}/versions/${number + 1}`, as)).body).toMatchObject(FIELDS);
});

test('a recording holds no secret of a message, a header or a sent message', async () => {
  const secrets = fc.sample(fc.stringMatching(/^Qz[a-z0-9]{1,14}$/), { seed: 14, numRuns: 12 });
  const line = (id) => kcat(JSON.stringify({ id, password: secrets[id] }), secrets[id + 6]);
  const fiddle = {
    schema,
    query: unique('SELECT id, password AS p, UPPER(password), headers FROM t'),
    messages: { t: [0, 1, 2, 3, 4].map(line).join('\n') },
    messageEnvelope: { t: 'kcat' },
    keepOpen: true,
  };
  const run = await api.startRun(fiddle);
  const as = { token: run.token };
  const input = { table: 't', message: line(5), envelope: 'kcat' };
  expect((await api.post(`/api/runs/${run.id}/input`, input, as)).status).toBe(200);
  await api.post(`/api/runs/${run.id}/input`, { end: true }, as);
  await api.awaitRun(run.id);

  const spellings = (secret) => [secret, secret.toUpperCase(), Buffer.from(secret).toString('hex')];
  const held = (value) =>
    secrets.filter((secret) =>
      spellings(secret).some((each) => JSON.stringify(value).includes(each)),
    );
  expect(held(await api.events(run.id))).toEqual(secrets);
  const link = (await api.post('/api/links', { ...fiddle, runId: run.id })).body;
  const saved = (await api.get(`/api/fiddles/${link.shortCode}`)).body;
  expect(held([saved, await api.events(link.runId)])).toEqual([]);
  const { table } = (await api.awaitRun(link.runId)).results[0];
  expect(table.map(([id, password]) => id + password)).toEqual(
    [0, 1, 2, 3, 4, 5].map((id) => `${id}****`),
  );
});

test('a link has the rows and state of every operator, with their secrets masked', async () => {
  const fiddle = {
    schema: `${schema}; CREATE TABLE copy (secret STRING)`,
    query: unique(`INSERT INTO copy SELECT password FROM t;
      SELECT COUNT(*) FROM copy GROUP BY secret`),
    messages: { t: '{"id":1,"password":"Qzs3cretValue"}' },
  };
  const run = await api.runFiddle({ ...fiddle, trace: true });
  const link = (await api.post('/api/links', { ...fiddle, runId: run.id })).body;
  expect(JSON.stringify(await api.events(link.runId))).not.toContain('Qzs3cretValue');
  const { body } = await api.get(`/api/runs/${link.runId}/operators`);
  expect(body.find(({ kind }) => kind === 'aggregate')).toMatchObject({
    changelog: [{ kind: '+I', values: ['****', '1'] }],
    state: { entries: [{ key: ['****'], values: ['1'] }] },
  });
});

test('many messages are masked as few are', async () => {
  const lines = (password) => `{"password":"${password}"}\n`.repeat(2000);
  const link = (await api.post('/api/links', { schema, query: '', messages: { t: lines('pw') } }))
    .body;
  expect((await api.get(`/api/fiddles/${link.shortCode}`)).body.messages).toEqual({
    t: lines('****'),
  });
});
