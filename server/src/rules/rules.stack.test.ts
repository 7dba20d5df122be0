import { apiClient, until } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { ALL_IDS, column, openLiveRoom, preset, range } from './live-room.fixture';

const api = apiClient();
const CLICKS = 'CREATE TABLE clicks (n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts);';

test('the fraud example opens flowing, with one rule that soon raises an alert', async () => {
  const room = await openLiveRoom({ example: 'fraud-rules' });
  expect(await room.stream()).toMatchObject({ running: true, table: 'source_table' });
  const [rule, ...others] = await room.rules();
  expect(others).toEqual([]);
  const watcher = await room.watch(rule);
  await watcher.until(() => column(watcher).length);
  expect(column(watcher)[0]).toBe(13);

  const { recent, emitted, columns } = await room.stream();
  expect(columns[0]).toEqual({ name: 'transactionId', type: 'BIGINT' });
  expect(recent.at(-1)).toMatchObject({ number: emitted, sent: false });
  expect(recent.at(-1).values[0]).toBe(String(emitted));
});

test('every rule sees each event once and in order while others come and go, and finds all planted fraud', async () => {
  const room = await openLiveRoom({ example: 'fraud-rules' });
  await room.call('put', '/stream', { eventsPerSecond: 500 });
  const early = await room.add(preset('Small, then large'));
  const all = await room.add(ALL_IDS);
  const passing = await room.watch(await room.add(ALL_IDS, 'now'));
  await passing.until(() => column(passing).length);
  await room.remove((await room.rules()).at(-1));
  const fromNow = await room.add(ALL_IDS, 'now');
  const late = await room.add(preset('Small, then large'));
  const [sums, bursts] = [await room.add(preset('Sum per pair')), await room.add(preset('Burst'))];
  const last = await room.flow(600);

  async function expectColumn(rule, position, expected) {
    const watcher = await room.watch(rule);
    await watcher.until(() => column(watcher).length >= expected.length);
    expect(column(watcher, position).slice(0, expected.length)).toEqual(expected);
    return watcher.state.results[0].changelog.slice(0, expected.length);
  }

  await expectColumn(all, 0, range(1, last));
  expect(fromNow.firstEvent).toBeGreaterThan(1);
  await expectColumn(fromNow, 0, range(fromNow.firstEvent, last));
  // Each fraud is planted once in 120 events; the watermark has passed all but the last few.
  const planted = range(96, last - 3, 120);
  expect(await expectColumn(late, 3, planted)).toEqual(await expectColumn(early, 3, planted));
  await expectColumn(bursts, 0, range(73, last - 3, 120));
  await expectColumn(
    sums,
    3,
    range(61, last - 3, 120).map(() => 4),
  );
  await expectColumn(
    (await room.rules())[0],
    0,
    range(1, last).filter((id) => [13, 80].includes(id % 120)),
  );

  expect((await passing.ended()).stopReason).toBe('user');
  await until(async () => (await room.rules()).every(({ lag }) => lag === 0));
  expect((await room.rules()).find(({ id }) => id === all.id)).toMatchObject({
    status: 'running',
    count: last,
  });
});

test('the supplier presets run, and the running totals add up to the orders so far', async () => {
  const room = await openLiveRoom({ example: 'supplier-totals' });
  const rules = [
    (await room.rules())[0],
    await room.add(preset('Top supplier')),
    await room.add(preset('Running totals')),
  ];
  const last = await room.flow(200);
  const [perMinute, top, totals] = await Promise.all(rules.map((rule) => room.watch(rule)));
  const rows = ({ state }) => state.results[0]?.table.rows().map(({ values }) => values) ?? [];
  const sum = (found, position) => found.reduce((total, row) => total + Number(row[position]), 0);

  await totals.until(() => sum(rows(totals), 1) === last);
  await Promise.all([
    top.until(() => rows(top).length),
    perMinute.until(() => sum(rows(perMinute), 2) >= 120),
  ]);
  const firstMinute = rows(perMinute).filter(([start]) => start === '2024-01-01 10:00:00.000');
  expect(sum(firstMinute, 2)).toBe(60);
  expect(Number(rows(top)[0][2])).toBe(Math.max(...firstMinute.map((row) => Number(row[3]))));
});

test("an editor's event takes the next number, with its id and time filled in", async () => {
  const room = await openLiveRoom({ example: 'fraud-rules' });
  const { emitted } = (await room.call('put', '/stream', { running: false })).body;
  const watcher = await room.watch((await room.rules())[0]);

  const sent = await room.call('post', '/stream/events', { values: { paymentAmount: 77777 } });
  expect(sent.body).toMatchObject({ number: emitted + 1, sent: true });
  await watcher.until(() => column(watcher, 3).includes(77777));
  expect(column(watcher).at(-1)).toBe(emitted + 1);

  for (const values of [{ paymentAmount: 'much' }, { eventTime: null }, { nope: 1 }, [1]]) {
    const refused = await room.call('post', '/stream/events', { values });
    expect([refused.status, refused.body.code]).toEqual([400, 'DATA_ERROR']);
  }
  expect((await room.stream()).emitted).toBe(emitted + 1);
});

test("a table's own rows are played once, among the events that are sent", async () => {
  const data = { clicks: 'n,ts\n1,2024-01-01 10:00:01\n2,2024-01-01 10:00:02\n' };
  const room = await openLiveRoom({ schema: CLICKS, query: '', data });
  expect(await room.stream()).toMatchObject({ running: false, emitted: 0, table: null });
  const watcher = await room.watch(await room.add('SELECT n FROM clicks'));
  await room.call('post', '/stream/events', { values: [7, '2024-01-01 10:00:00'] });
  await room.call('put', '/stream', { running: true, eventsPerSecond: 5000 });
  await watcher.until(() => column(watcher).length === 3);
  expect(column(watcher)).toEqual([7, 1, 2]);
  expect(await room.stream()).toMatchObject({ emitted: 3, exhausted: true });
});

test("a faker table's stream has faker's values, the same for every rule", async () => {
  const schema = `CREATE TABLE rolls (n INT) WITH ('connector' = 'faker', 'rows-per-second' = '1',
    'fields.n.expression' = '#{Options.option ''7001'',''7002''}')`;
  const room = await openLiveRoom({ schema, query: '' });
  const rules = [await room.add('TABLE rolls'), await room.add('TABLE rolls')];
  const last = await room.flow(60);
  const watchers = await Promise.all(rules.map((rule) => room.watch(rule)));
  for (const watcher of watchers) await watcher.until(() => column(watcher).length === last);
  expect(new Set(column(watchers[0]))).toEqual(new Set([7001, 7002]));
  expect(column(watchers[1])).toEqual(column(watchers[0]));
});

test('a bad rule shows its error and harms nothing, and works once it is edited', async () => {
  const room = await openLiveRoom({ example: 'fraud-rules' });
  const [good] = await room.rules();
  const bad = await room.add('SELECT nope FROM source_table');
  const failed = await until(async () =>
    (await room.rules()).find(({ status }) => status === 'failed'),
  );
  expect(failed).toMatchObject({
    id: bad.id,
    error: { code: 'SQL_ERROR', panel: 'query', column: 8 },
  });

  const renamed = (await room.call('put', `/rules/${good.id}`, { name: '<b>Big</b>' })).body;
  expect(renamed).toMatchObject({ name: '<b>Big</b>', runId: good.runId });
  const edited = (await room.call('put', `/rules/${bad.id}`, { sql: ALL_IDS })).body;
  expect(edited.runId).not.toBe(bad.runId);
  const watcher = await room.watch(edited);
  await watcher.until(() => column(watcher).length);
  expect(column(watcher)[0]).toBe(1);

  const seen = watcher.state.seq;
  expect((await room.call('post', '/alerts/clear')).status).toBe(204);
  expect((await room.rules())[1].clearedSeq).toBeGreaterThanOrEqual(seen);
});

test('a watch link changes nothing, and bad settings are refused', async () => {
  const room = await openLiveRoom({ schema: CLICKS, query: '' });
  const rule = await room.add('SELECT n FROM clicks');
  const viewer = { token: room.viewToken };
  const answers = await Promise.all([
    api.put(`${room.path}/stream`, { running: true }, viewer),
    api.post(`${room.path}/stream/events`, { values: {} }, viewer),
    api.post(`${room.path}/rules`, { name: 'x', sql: 'SELECT 1' }, viewer),
    api.put(`${room.path}/rules/${rule.id}`, { name: 'x' }, viewer),
    api.delete(`${room.path}/rules/${rule.id}`, viewer),
    api.post(`${room.path}/alerts/clear`, undefined, viewer),
    api.post(`/api/runs/${rule.runId}/stop`, undefined, viewer),
  ]);
  expect(answers.map(({ status }) => status)).toEqual(answers.map(() => 403));
  expect((await api.get(`${room.path}/rules`)).status).toBe(401);

  for (const change of [{ eventsPerSecond: 0 }, { eventsPerSecond: 5001 }, { table: 'nope' }]) {
    expect((await room.call('put', '/stream', change)).status).toBe(400);
  }
  const empty = await openLiveRoom({ query: '' });
  expect((await empty.call('put', '/stream', { running: true })).body.code).toBe('NO_TABLE');
});
