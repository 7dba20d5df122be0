import { randomUUID } from 'node:crypto';
import { apiClient, sharedStack, watchRun } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { ENDLESS, unique } from '../runs/sql.fixture';
import { takeDownFiddle } from './take-down';

const api = apiClient();
const save = async (fiddle) => (await api.post('/api/fiddles', fiddle)).body;
const share = async (request, token) => (await api.post('/api/links', request, { token })).body;
const open = ({ shortCode, run }) =>
  api.get(`/api/fiddles/${shortCode}${run ? `?run=${run}` : ''}`);
const withdraw = ({ shortCode, token }) => api.delete(`/api/links/${shortCode}`, { token });

const SECRET_TABLE = String.raw`CREATE TABLE t (n INT) WITH (
  'connector' = 'kafka', 'topic' = 't', 'format' = 'json',
  'properties.sasl.jaas.config' = 'Plain required username=\"app\" password=\"S3cretValue\";',
  'properties.ssl.key.password' = 'pw9');`;

test('a link carries the very run, with secrets masked in it and unused data left out', async () => {
  const fiddle = {
    schema: SECRET_TABLE,
    query: unique(`SHOW CREATE TABLE t;
      SELECT n, UUID() FROM t /*+ OPTIONS('properties.token' = 'An0therSecret') */;`),
    data: { t: 'n\n1', salaries: 'name\nAnnabel' },
    explain: true,
  };
  const run = await api.runFiddle(fiddle);
  const PRIVATE = /S3cretValue|pw9|An0therSecret|salaries|Annabel/g;
  expect(run.error).toBeNull();
  expect(new Set(JSON.stringify(await api.events(run.id)).match(PRIVATE)).size).toBe(4);

  const link = await share({ ...fiddle, runId: run.id });
  const { body: saved } = await open(link);
  const events = await api.events(saved.runId);
  expect(JSON.stringify([link, saved, events])).not.toMatch(PRIVATE);
  expect(JSON.stringify([link, saved, events])).not.toContain(run.id);
  expect(saved.data).toEqual({ t: 'n\n1' });
  expect(events.map(({ seq }) => seq)).toEqual(events.map((_, index) => index + 1));

  const recording = await api.awaitRun(saved.runId);
  expect(recording.status).toBe('finished');
  expect(recording.results[1]).toEqual(run.results[1]);
  expect(recording.results[0].table[0][0]).toContain("'properties.ssl.key.password' = '****'");
  const { from, to } = events.findLast(({ type }) => type === 'result').statement;
  expect(saved.query.slice(from, to)).toMatch(/^SELECT n.*'\*{4}'\) \*\/$/);

  const unmasked = await share({ ...fiddle, runId: run.id, keepSecrets: true });
  expect((await open(unmasked)).body).toMatchObject({ schema: fiddle.schema, data: saved.data });
});

test("an error that quotes a secret is masked, and keeps its place in the link's text", async () => {
  const broken = {
    query: unique(
      "CREATE TABLE t (n INT) WITH ('user' = 'app,\n'password' = 'S3cretValue' S3cretTail')",
    ),
  };
  const later = { query: unique("/* 'password' = 'a long\nS3cretValue' */ SELECT nothing") };
  for (const fiddle of [broken, later]) {
    const run = await api.runFiddle(fiddle);
    const link = await share({ ...fiddle, runId: run.id });
    const { body: saved } = await open(link);
    expect(JSON.stringify([saved, await api.events(link.runId)])).not.toContain('S3cret');
    if (fiddle === broken) continue;
    const { from, to, line, column } = (await api.awaitRun(link.runId)).error;
    expect(saved.query.slice(from, to)).toBe('nothing');
    expect(saved.query.split('\n')[line - 1].slice(column - 1)).toBe('nothing');
  }
});

test("a link never shows a stranger's run, whoever shares first", async () => {
  const [one, other] = [1, 2].map(() => ({ query: unique('SELECT UUID()') }));
  const [ofOne, ofOther] = await Promise.all([api.runFiddle(one), api.runFiddle(other)]);

  const first = await share({ ...one, runId: ofOne.id });
  const second = await share(one);
  expect([first.run, second.shortCode]).toEqual([null, first.shortCode]);
  expect((await open(first)).body.runId).toBe(first.runId);
  expect((await open(second)).body).not.toHaveProperty('runId');
  expect(await share({ ...one, runId: first.runId })).toMatchObject({
    run: null,
    runId: first.runId,
  });

  const bare = await share(other);
  const later = await share({ ...other, runId: ofOther.id });
  await save({ ...other, runId: ofOther.id });
  expect(bare.run).toBeNull();
  expect((await open(bare)).body).not.toHaveProperty('runId');
  expect((await open(later)).body.runId).toBe(later.runId);
});

test('a recording with sent events is reachable only by its own link, by either route', async () => {
  // The event enters above the traced query, so no step of the log is marked as sent.
  const fiddle = {
    schema: 'CREATE TABLE a (s STRING); CREATE TABLE b (s STRING);',
    query: unique('INSERT INTO b SELECT s FROM a; SELECT s FROM b'),
    data: { a: 's\nfirst' },
    keepOpen: true,
  };
  const ticket = await api.startRun(fiddle);
  const watcher = await watchRun(ticket.id);
  await watcher.until((state) => state.results[1]?.changelog.length);
  await api.sendInput(ticket, { table: 'a', values: ['typed by Ann'] });
  await watcher.until((state) => state.results[1].changelog.length === 2);
  await api.stopRun(ticket);
  await watcher.ended();

  const link = await share({ ...fiddle, runId: ticket.id });
  expect(JSON.stringify(await api.events((await open(link)).body.runId))).toContain('typed by Ann');
  const { shortCode, runId } = await save({ ...fiddle, runId: ticket.id });
  expect((await open({ shortCode, run: runId })).body.runId).toBe(ticket.id);
  expect((await open(await save(fiddle))).body).not.toHaveProperty('runId');
});

test('sharing twice has one effect, even while the run goes on', async () => {
  const fiddle = { ...ENDLESS, query: unique(ENDLESS.query) };
  const ticket = await api.startRun(fiddle);
  const watcher = await watchRun(ticket.id);
  const { seq, results } = await watcher.until((state) => state.results[0]?.changelog.length);
  const seen = [...results[0].changelog];
  const request = [{ ...fiddle, runId: ticket.id, seq }, randomUUID()];

  const [link, twin] = await Promise.all([share(...request), share(...request)]);
  await watcher.until((state) => state.results[0].changelog.length > seen.length);
  expect([twin, await share(...request)]).toEqual([link, link]);
  await api.stopRun(ticket);
  await watcher.ended();
  expect((await api.awaitRun(link.runId)).results[0].changelog).toEqual(seen);
  expect((await withdraw(link)).body).toEqual({ gone: true });
});

test('a sharer takes down their own link, and never one that another also made', async () => {
  const fiddle = { query: unique('SELECT UUID()') };
  const [annRun, bobRun] = await Promise.all([api.runFiddle(fiddle), api.runFiddle(fiddle)]);
  const ann = await share({ ...fiddle, runId: annRun.id });
  const bob = await share({ ...fiddle, runId: bobRun.id });
  const cat = await share({ ...fiddle, runId: bobRun.id });

  expect((await withdraw({ ...ann, token: undefined })).status).toBe(401);
  expect((await withdraw({ ...ann, token: randomUUID() })).status).toBe(403);
  expect((await withdraw({ ...ann, shortCode: 'no%00ne' })).status).toBe(404);
  expect((await share(fiddle, 'short')).code).toBe('BAD_REQUEST');

  expect((await withdraw(ann)).body).toEqual({ gone: false });
  expect((await api.get(`/api/runs/${ann.runId}`)).status).toBe(404);
  expect((await open(ann)).body).not.toHaveProperty('runId');
  expect((await withdraw(bob)).body).toEqual({ gone: false });
  expect((await api.awaitRun((await open(cat)).body.runId)).results).toEqual(bobRun.results);

  expect((await withdraw(cat)).body).toEqual({ gone: true });
  expect((await withdraw(cat)).body).toEqual({ gone: true });
  expect(await open(cat)).toMatchObject({ status: 410, body: { code: 'TAKEN_DOWN' } });
  expect((await api.get(`/api/runs/${cat.runId}`)).status).toBe(404);

  // Unlike the operator, a sharer cannot keep others from sharing the same text.
  const again = await share(fiddle);
  expect((await open(again)).body.query).toBe(fiddle.query);
  await takeDownFiddle(sharedStack(), again.shortCode);
  await withdraw(again);
  expect((await share(fiddle)).code).toBe('TAKEN_DOWN');
});

test('what was saved without a token stays, with its code and its recording', async () => {
  const [before, after] = [1, 2].map(() => ({ query: unique('SELECT 1'), data: { unused: 'a' } }));
  const { id } = await api.runFiddle({ query: before.query });
  const saved = await save({ query: before.query, runId: id });
  const link = await share(before);
  expect(link.shortCode).toBe(saved.shortCode);
  expect((await withdraw(link)).body).toEqual({ gone: false });
  expect((await open(saved)).body.runId).toBe(id);
  expect((await open(await save(before))).body.data).toEqual(before.data);

  const earlier = await share(after);
  const [later] = await Promise.all([save({ query: after.query }), withdraw(earlier)]);
  expect((await open(later)).body.query).toBe(after.query);
});

test('a link preview is masked, even where the fiddle is not', async () => {
  const { shortCode } = await save({
    query: `SET 'password' = 'S3cretValue'; SELECT '${randomUUID()}'`,
  });
  const { body: html } = await api.get(`/f/${shortCode}`);
  const tags = html.match(/<title>.*?<\/title>|<meta [^>]*>/g).join('\n');
  expect(tags).toContain('****');
  expect(tags).not.toContain('S3cretValue');
});
