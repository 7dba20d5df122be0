import { FUNCTIONS, dialectOf } from '@streamfiddle/sql';
import { apiClient, provideFlink, runFiddle } from '@streamfiddle/testing';
import { beforeAll, expect, test } from 'vitest';
import { ALL_IDS, column, openLiveRoom, range } from '../rules/live-room.fixture';

// A short selection. `npm test -- versions` runs all of the engine's tests on 1.20.

const api = apiClient();
const flink = '1.20';

const UPSERTS = {
  schema:
    "CREATE TABLE people (id INT PRIMARY KEY NOT ENFORCED, name STRING) WITH ('changelog.mode' = 'upsert')",
  query: "INSERT INTO people VALUES (1, 'Ada'), (1, 'Bo'); TABLE people",
};
const WINDOWS = {
  schema: `CREATE TABLE t (sent STRING, ts AS TO_TIMESTAMP(sent), WATERMARK FOR ts AS ts)
    WITH ('connector' = 'kafka', 'topic' = 't', 'format' = 'json',
      'properties.bootstrap.servers' = 'b:9092', 'scan.startup.mode' = 'earliest-offset')`,
  query: `SELECT COUNT(*) FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '10' SECOND))
    GROUP BY window_start, window_end`,
  messages: {
    t: ['01', '02', '15', '03'].map((at) => `{"sent": "2024-01-01 00:00:${at}"}`).join('\n'),
  },
};

async function trialOf(request) {
  const { error } = await runFiddle(request);
  return (await api.post('/api/versions/trials', { ...request, error })).body;
}

beforeAll(async () => {
  await provideFlink(flink);
  expect((await runFiddle({ query: 'SELECT 1', flink })).error).toBeNull();
}, 600_000);

test('a run goes to the version that it names, and a stored result is of that version', async () => {
  const request = { query: 'SELECT 1.20 AS routed', fresh: false };
  const seen = [];
  for (const named of [flink, undefined, flink]) {
    seen.push((await runFiddle({ ...request, flink: named })).flinkVersion);
  }
  expect(seen).toEqual(['1.20.4', '2.3.0', '1.20.4']);
  // A server's roster is a heartbeat old.
  const listed = async () => (await api.get('/api/versions')).body.versions;
  await expect.poll(listed, { timeout: 20_000 }).toMatchObject([
    { flink: '2.3', release: '2.3.0', state: 'ready' },
    { flink, release: '1.20.4', parts: expect.stringContaining('gateway 1.20.3'), state: 'ready' },
  ]);
});

test('both versions read messages, drop a late one, and step alike', async () => {
  const [current, older] = await Promise.all(
    ['2.3', flink].map((named) =>
      runFiddle({ ...WINDOWS, flink: named, trace: true, strict: true }),
    ),
  );
  expect(older.results[0].table).toEqual([['2'], ['1']]);
  const stepsOf = ({ steps }) => steps.map((step) => [step.eventTime, step.rowsAfter]);
  expect(stepsOf(older)).toEqual(stepsOf(current));
  expect(older.steps[0].eventTime).toBe(Date.UTC(2024, 0, 1, 0, 0, 1));
});

test.each([
  "CREATE TABLE f (s STRING) WITH ('connector.type' = 'filesystem')",
  "SELECT CAST(NULL AS RAW('java.lang.String', 'AA=='))",
  'CREATE TABLE t (s STRING); ALTER TABLE t COMPACT',
])('the guard refuses %s on 1.20', async (query) => {
  expect((await runFiddle({ query, flink })).error.code).toBe('NOT_ALLOWED');
});

test.concurrent.for([
  'SELECT * FROM UNNEST(ARRAY[5]) WITH ORDINALITY AS u (n, place)',
  "SELECT TO_TIMESTAMP_LTZ('2024-01-01 00:00:00')",
  'SELECT TO_TIMESTAMP_LTZ(1000)',
  'DESCRIBE FUNCTION PERCENTILE',
  'CREATE TABLE c (n INT) AS SELECT 1 AS n',
])('%s runs on 2.3, and not on 1.20', async (query, { expect }) => {
  const runs = await Promise.all(['2.3', flink].map((named) => runFiddle({ query, flink: named })));
  expect(runs.map(({ error }) => error?.code)).toEqual([undefined, 'SQL_ERROR']);
});

test('a trial names the version on which a failed statement runs, and no other', async () => {
  const laterMistake = { ...UPSERTS, query: `${UPSERTS.query}; SELECT nope FROM people` };
  const earlierMistake = { query: 'CREATE TABLE a (model INT); CREATE TABLE b (monday INT)' };
  const trials = await Promise.all(
    [
      UPSERTS,
      laterMistake,
      earlierMistake,
      { query: "SELECT STARTSWITH('ab', 'a')", flink },
      { query: 'SELECT nope' },
      { query: "SELECT CAST(s AS INT) FROM (VALUES '1', 'x') AS t (s)" },
    ].map(trialOf),
  );
  expect(trials.map(({ runsOn }) => runsOn)).toEqual([flink, flink, null, '2.3', null, null]);
});

test('completion leaves out just the functions that 1.20 lacks', async () => {
  const listed = async (named) =>
    (await runFiddle({ query: 'SHOW FUNCTIONS', flink: named })).results[0].table.map(([name]) =>
      name.toUpperCase().replace('TRANSLATE3', 'TRANSLATE'),
    );
  const [current, older] = await Promise.all([listed('2.3'), listed(flink)]);
  // 1.20 has these, and does not list them.
  older.push('LAG', 'LEAD', 'TO_TIMESTAMP_LTZ');
  const newer = current.filter((name) => FUNCTIONS.has(name) && !older.includes(name));
  const lacked = [...dialectOf(flink).lacksFunctions].filter((name) => FUNCTIONS.has(name));
  expect(lacked.sort()).toEqual(newer.sort());
});

test('an exercise is checked on its version', async () => {
  const { body: exercise } = await api.post('/api/exercises', {
    title: 'Mondays',
    prompt: 'Add them up.',
    schema: 'CREATE TABLE t (monday INT)',
    data: { t: 'monday\n1\n2\n' },
    solution: 'SELECT SUM(monday) FROM t',
    flink,
  });
  const passes = async (query) =>
    (await api.post(`/api/exercises/${exercise.id}/attempts`, { query })).body.passed;
  expect(await passes('SELECT SUM(monday + 0) FROM t')).toBe(true);
  expect(await passes('SELECT MAX(monday) FROM t')).toBe(false);
});

test("a rule runs on its room's version", async () => {
  const room = await openLiveRoom({
    // Only 1.20 takes `monday` for a name.
    schema: `CREATE TABLE source_table (transactionId INT, monday STRING) WITH ('connector' = 'datagen',
      'fields.transactionId.kind' = 'sequence', 'fields.transactionId.start' = '1',
      'fields.transactionId.end' = '100000')`,
    query: ALL_IDS,
    flink,
  });
  const last = await room.flow(3);
  const rule = await room.watch(await room.add(ALL_IDS));
  await rule.until(() => column(rule).length === last);
  expect([rule.state.flinkVersion, column(rule)]).toEqual(['1.20.4', range(1, last)]);
});
