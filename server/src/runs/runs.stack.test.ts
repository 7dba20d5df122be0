import { apiClient, sharedStack, until, watchRun } from '@streamfiddle/testing';
import { describe, expect, test } from 'vitest';
import { ENDLESS, unique } from './sql.fixture';

const api = apiClient();
const COUNTS = "SELECT k, COUNT(*) AS n FROM (VALUES ('p'), ('q'), ('p')) AS t (k) GROUP BY k";

describe('a run', () => {
  test('is read as its changelog and the table that this leaves', async () => {
    const started = await api.post('/api/runs', { query: COUNTS, mode: 'STREAMING', fresh: true });
    expect(started.status).toBe(202);
    const { body } = await api.get(`/api/runs/${started.body.id}?wait=60`);
    expect(body).toMatchObject({
      status: 'finished',
      stopReason: null,
      cached: false,
      error: null,
    });
    expect(body.results[0].columns[1]).toEqual({ name: 'n', type: 'BIGINT NOT NULL' });
    expect(body.results[0].changelog.map(({ kind }) => kind)).toEqual(['+I', '+I', '-U', '+U']);
    expect(body.results[0].table).toEqual([
      ['p', '2'],
      ['q', '1'],
    ]);
  });

  test('has one numbered log, by Socket.IO and by NDJSON, from any cursor', async () => {
    const { id } = await api.startRun({ query: COUNTS });
    const watcher = await watchRun(id);
    await watcher.ended();
    const events = await api.events(id);
    expect(watcher.events).toEqual(events);
    expect(events.map(({ seq }) => seq)).toEqual(events.map((_, index) => index + 1));

    const rest = await api.get(`/api/runs/${id}/events?after=2`);
    expect(rest.headers.get('content-type')).toContain('application/x-ndjson');
    expect(
      rest.body
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual(events.slice(2));
    for (const after of [events.length, 2 ** 40]) {
      expect((await api.get(`/api/runs/${id}/events?after=${after}`)).body).toBe('');
    }
  });

  test('has its log gzipped once it has ended, for a client that accepts that', async () => {
    const ticket = await api.startRun(ENDLESS);
    const read = (accepted) =>
      fetch(`${sharedStack().url}/api/runs/${ticket.id}/events`, {
        headers: { 'accept-encoding': accepted },
      });
    const live = await read('gzip');
    expect(live.headers.get('content-encoding')).toBeNull();
    await api.stopRun(ticket);
    const log = await live.text();

    for (const [accepted, encoding] of [
      ['br, gzip;q=0.5', 'gzip'],
      ['gzip;q=0.0', null],
      ['identity', null],
    ]) {
      const answer = await read(accepted);
      expect(answer.headers.get('content-encoding'), accepted).toBe(encoding);
      expect(await answer.text()).toBe(log);
    }
  });

  test('that is still going is read as it stands, and stops only for its token', async () => {
    const { id, token } = await api.startRun(ENDLESS);
    await until(
      async () => (await api.get(`/api/runs/${id}?wait=0.05`)).body.results[0].changelog.length,
    );

    expect((await api.post(`/api/runs/${id}/stop`)).status).toBe(401);
    expect((await api.post(`/api/runs/${id}/stop`, undefined, { token: id })).status).toBe(403);
    expect((await api.post(`/api/runs/${id}/input`, { end: true }, { token: id })).status).toBe(
      403,
    );
    expect((await api.get(`/api/runs/${id}`)).body.status).toBe('running');

    const headers = { 'content-type': 'application/json' };
    expect((await api.post(`/api/runs/${id}/stop`, undefined, { token, headers })).status).toBe(
      202,
    );
    const run = await api.awaitRun(id);
    expect(run).toMatchObject({ status: 'stopped', stopReason: 'user' });
    expect(run.results[0].changelog.length).toBeGreaterThan(0);
    expect((await api.post(`/api/runs/${id}/stop`, undefined, { token })).status).toBe(202);
    expect((await api.post(`/api/runs/${id}/input`, { end: true }, { token })).body.code).toBe(
      'INPUT_CLOSED',
    );
  });

  test('that is kept open takes input at once, and shows each step before it answers', async () => {
    const ticket = await api.startRun({
      schema: 'CREATE TABLE clicks (n INT)',
      query: 'SELECT SUM(n) FROM clicks',
      data: { clicks: 'n\n1\n' },
      keepOpen: true,
    });
    expect(await api.sendInput(ticket, { table: 'clicks', values: [2] })).toMatchObject({
      values: ['2'],
      rowsAfter: 3,
    });
    expect((await api.get(`/api/runs/${ticket.id}`)).body.results[0].table).toEqual([['3']]);

    const bad = await api.post(
      `/api/runs/${ticket.id}/input`,
      { table: 'clicks', values: ['two'] },
      ticket,
    );
    expect([bad.status, bad.body.code]).toEqual([400, 'DATA_ERROR']);

    await api.sendInput(ticket, { end: true });
    const run = await api.awaitRun(ticket.id);
    expect(run.steps.map(({ values }) => values)).toEqual([['1'], ['2']]);
    expect(run.endStep.event).toBe('end');
  });

  test('is one of thirty sent at once, which all finish', async () => {
    const values = Array.from({ length: 30 }, (_, index) => String(index));
    const runs = await Promise.all(
      values.map((value) => api.runFiddle({ query: `SELECT ${value}` })),
    );
    expect(runs.map((run) => run.results[0].table[0][0])).toEqual(values);
  });
});

describe('a stored result', () => {
  const run = (request) => api.runFiddle({ fresh: false, ...request });

  test('answers the same request again, and no other', async () => {
    const query = unique(COUNTS);
    const first = await run({ query });
    const again = await run({ query });
    expect([first.cached, again.cached]).toEqual([false, true]);
    expect(again.id).not.toBe(first.id);
    expect(again.results).toEqual(first.results);

    const others = [{ fresh: true }, { mode: 'batch' }, { limits: { rows: 2 } }, { explain: true }];
    for (const other of others) expect((await run({ query, ...other })).cached).toBe(false);
  });

  test('is shared by identical runs that are under way together', async () => {
    const query = unique(COUNTS);
    const runs = await Promise.all(Array.from({ length: 10 }, () => run({ query })));
    expect(runs.filter(({ cached }) => !cached)).toHaveLength(1);
    for (const { results } of runs) expect(results).toEqual(runs[0].results);
  });

  test('is never made from a query that depends on chance', async () => {
    const query = unique('SELECT UUID()');
    const runs = [...(await Promise.all([run({ query }), run({ query })])), await run({ query })];
    expect(runs.map(({ cached }) => cached)).toEqual([false, false, false]);
    expect(new Set(runs.map(({ results }) => results[0].table[0][0])).size).toBe(3);
  });

  test('leaves a run alone when the one that it waited for is stopped', async () => {
    const request = { ...ENDLESS, query: unique(ENDLESS.query), fresh: false };
    const leader = await api.startRun(request);
    const follower = await api.startRun(request);
    await api.stopRun(leader);
    const watcher = await watchRun(follower.id);
    await watcher.until((state) => state.results[0]?.changelog.length);
    await api.stopRun(follower);
    expect((await watcher.ended()).cached).toBe(false);
  });
});

describe('a refusal', () => {
  test.each([
    ['no query', '/api/runs', {}, 400, /^query: /],
    ['an unknown mode', '/api/runs', { query: 'SELECT 1', mode: 'fast' }, 400, /^mode: /],
    [
      'a limit below one',
      '/api/runs',
      { query: 'SELECT 1', limits: { rows: 0 } },
      400,
      /^limits\.rows: /,
    ],
    [
      'too much SQL',
      '/api/runs',
      { query: ' '.repeat(100_001) },
      413,
      /100,001 characters; the limit is 100,000/,
    ],
    ['too much data', '/api/runs', { query: '', data: { t: 'é'.repeat(3e6) } }, 413, /table data/],
    ['a body that is not JSON', '/api/runs', new Uint8Array([1]), 415, /Content-Type/],
    ['an unknown run', '/api/runs/no%00ne/stop', undefined, 404, /no such run/],
    ['an unknown route', '/api/nothing', undefined, 404, /no such route/],
  ])('of %s names the cause', async (_name, path, body, status, error) => {
    const answer = await api.post(path, body);
    expect(answer.status).toBe(status);
    expect(answer.body).toEqual({ error: expect.stringMatching(error), code: expect.any(String) });
  });

  test("meets another site's page, but not our own", async () => {
    const post = (origin) => api.post('/api/sessions', undefined, { headers: { origin } });
    expect((await post('http://elsewhere.example')).body.code).toBe('FOREIGN_ORIGIN');
    expect((await post(sharedStack().url)).status).toBe(201);
  });

  test('reaches a socket that watches an unknown run', async () => {
    await expect(watchRun('unknown')).rejects.toThrow('no such run');
  });
});

test('a check finds the error and the tables without a run', async () => {
  const { body } = await api.post('/api/checks', {
    schema: ENDLESS.schema,
    query: '\nSELECT nope FROM ticks',
  });
  expect(body.error).toMatchObject({ code: 'SQL_ERROR', panel: 'query', line: 2, column: 8 });
  expect(body.tables.map(({ name }) => name)).toEqual(['ticks']);
});
