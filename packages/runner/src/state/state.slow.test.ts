import { openRun, TESTED_FLINK, until } from '@streamfiddle/testing';
import { describe, expect, test } from 'vitest';
import { DATA, QUERIES } from './cases.fixture';
import { heldAfter, traced } from './held.fixture';
import { expectHeld, expectUnchanged, requestOf } from './holds.fixture';

/** Flink 1.20 has other operators for these. */
const ONLY_IN_2_3 = [];
const NAMES = Object.keys(QUERIES).filter(
  (name) => TESTED_FLINK === '2.3' || !ONLY_IN_2_3.includes(name),
);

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

  test.each([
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
  ])('%s: all that it holds expires within the hour', async (name) => {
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
