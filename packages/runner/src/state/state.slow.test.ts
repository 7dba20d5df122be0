import { openRun, TESTED_FLINK, until } from '@streamfiddle/testing';
import { describe, expect, test } from 'vitest';
import { DATA, QUERIES } from './cases.fixture';
import { heldAfter, traced } from './held.fixture';
import { expectHeld, expectUnchanged, requestOf } from './holds.fixture';

/** Flink 1.20 plans these otherwise. */
const ONLY_IN_2_3 = [
  'join of three',
  'top-N of updates',
  'first row in event time',
  'unbounded OVER',
  "sink's materialiser",
];
const applies = (name) => TESTED_FLINK === '2.3' || !ONLY_IN_2_3.includes(name);
const NAMES = Object.keys(QUERIES).filter(applies);

test.each(NAMES)(
  '%s: the state is what Flink holds, and reading it changes nothing',
  async (name) => {
    await expectUnchanged(requestOf(name), await expectHeld(name));
  },
);

describe('with a TTL', () => {
  const TTL = "SET 'table.exec.state.ttl' = '1 min';";
  const waiting = (csv, last) => {
    const [header, ...rows] = csv.split('\n');
    const empty = header.replace(/[^,]/g, '');
    const lines = [`${header},_wait,_kind`, ...rows.map((row) => `${row},20000,`)];
    return [...lines, `${empty},${last},wait`].join('\n');
  };
  const data = { ...DATA, orders: waiting(DATA.orders, 3_600_000) };

  test.each(
    [
      'inner join',
      'full join',
      'anti join',
      'join by unique keys',
      'temporal join',
      'aggregate',
      'aggregate of updates',
      'collecting aggregate',
      'top-N',
      'top one',
      'top-N of counts',
      'top-N of updates',
      'last row',
      'first row',
      'OVER of rows',
      'OVER with LAG',
      "sink's materialiser",
    ].filter(applies),
  )('%s: all that it holds expires within the hour', async (name) => {
    const request = { ...requestOf(name), data, query: TTL + QUERIES[name] };
    const run = await traced(request);
    const steps = run.trace.steps.filter(({ event }) => event !== 'end');
    const before = heldAfter(steps.slice(0, -1)).held.filter((it) => !it.startsWith('Timers'));
    const after = heldAfter(steps);
    expect(before).not.toEqual([]);
    expect(after.expired).toEqual(before);
    expect(after.held.filter((it) => !it.includes('event time'))).toEqual([]);
    await expectUnchanged(request, run);
  });
});

test('a row that bridges two sessions leaves one, with the values of both', async () => {
  const rows = [20, 1, 10].map((n) => `${n},2024-01-01 10:00:${String(n).padStart(2, '0')}`);
  const { trace } = await traced({
    schema: "CREATE TABLE t (n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts - INTERVAL '1' HOUR)",
    data: { t: ['n,ts', ...rows].join('\n') },
    query: "SELECT COUNT(DISTINCT n) AS ns FROM t GROUP BY SESSION(ts, INTERVAL '12' SECOND)",
  });
  expect(heldAfter(trace.steps.slice(0, 3)).held).toEqual([
    'Distinct values of n: window_start=10:00:01 | n=1',
    'Distinct values of n: window_start=10:00:01 | n=10',
    'Distinct values of n: window_start=10:00:01 | n=20',
    'Open sessions: 10:00:01–10:00:32 | ns=3',
    'Timers: 10:00:01–10:00:32 | fires at=10:00:31.999 clock=event time',
  ]);
});

test.each([
  ['a join', 'SELECT a.n FROM t a LEFT JOIN (SELECT * FROM t WHERE n < 0) b ON a.k = b.k'],
  [
    'a window',
    `SELECT SUM(n) FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' DAY)) GROUP BY window_start, window_end`,
  ],
  ['a session', "SELECT COUNT(DISTINCT n) FROM t GROUP BY k, SESSION(ts, INTERVAL '1' MINUTE)"],
  ['a TTL', "SET 'table.exec.state.ttl' = '1 d'; SELECT COUNT(DISTINCT n) FROM t GROUP BY k"],
])('the 200th row of one key records no more than the third: %s', async (_, query) => {
  const at = (n) => new Date(n * 1000).toISOString().slice(0, 19).replace('T', ' ');
  const { trace } = await traced({
    schema: 'CREATE TABLE t (k STRING, n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)',
    data: { t: ['k,n,ts', ...Array.from({ length: 200 }, (_, n) => `a,${n},${at(n)}`)].join('\n') },
    query,
    clock: 'event-time',
  });
  const [third, last] = [2, 199].map((step) => trace.steps[step].state.flatMap(({ put }) => put));
  expect(last).toHaveLength(third.length);
});

test('times of a zoned table are those of the session', async () => {
  const { trace } = await traced({
    schema: `CREATE TABLE t (ms BIGINT, ts AS TO_TIMESTAMP_LTZ(ms, 3), WATERMARK FOR ts AS ts - INTERVAL '1' SECOND)`,
    data: { t: `ms\n${Date.UTC(2024, 0, 1, 1, 0, 5)}` },
    query: `SET 'table.local-time-zone' = 'Asia/Tokyo';
      SELECT COUNT(*) AS n FROM t GROUP BY TUMBLE(ts, INTERVAL '10' SECOND)`,
  });
  expect(heldAfter(trace.steps.slice(0, 1)).held).toEqual([
    'Open windows: 10:00:00–10:00:10 | n=1',
    'Timers: 10:00:00–10:00:10 | fires at=10:00:09.999 clock=event time',
  ]);
});

test('state expires by the real clock too', async () => {
  const run = await openRun({
    schema: 'CREATE TABLE t (k STRING)',
    data: { t: 'k\na' },
    query: "SET 'table.exec.state.ttl' = '200 ms'; SELECT k, COUNT(*) AS n FROM t GROUP BY k",
    trace: true,
  });
  const { steps } = run.state.trace;
  const [{ expiresAt }] = steps[0].state[0].put;
  await until(() => Date.now() > expiresAt);
  await run.send({ table: 't', values: ['a'] });
  await run.close();
  const entry = 'Accumulators: k=a | n=1';
  expect(heldAfter(steps)).toEqual({ held: [entry], removed: [], expired: [entry] });
});
