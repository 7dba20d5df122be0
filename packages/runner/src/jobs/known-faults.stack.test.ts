import { byFlink, runFiddle } from '@streamfiddle/testing';
import { expect, test } from 'vitest';

async function outcome(request) {
  const { error, results, notices } = await runFiddle(request);
  expect(error).toBeNull();
  return { rows: results.at(-1).table, faults: notices.filter(({ knownFault }) => knownFault) };
}

test('a top-1 that Flink takes for a deduplication is named, and the way round it works', async () => {
  const schema = `CREATE TABLE hits (ip STRING, secs BIGINT);
    INSERT INTO hits VALUES ('a', 20), ('a', 10), ('a', 30)`;
  const best = (order) => `SELECT ip, secs FROM (SELECT *,
    ROW_NUMBER() OVER (PARTITION BY ip ORDER BY ${order}) AS rn FROM hits) WHERE rn = 1`;
  const right = { rows: [['a', '10']], faults: [] };
  const wrong = {
    rows: [expect.anything(), expect.anything()],
    faults: [{ message: expect.stringContaining('FLINK-40368') }],
  };
  expect(await outcome({ schema, query: best('secs ASC'), trace: true })).toMatchObject(
    byFlink({ '2.3': wrong, '1.20': right }),
  );
  expect(await outcome({ schema, query: best('-secs DESC') })).toEqual(right);
  expect(await outcome({ schema, query: best('secs ASC'), mode: 'batch' })).toEqual(right);
});

function windows(zone, size, times) {
  return {
    schema: `SET 'table.local-time-zone' = '${zone}';
      CREATE TABLE t (ts TIMESTAMP_LTZ(3), WATERMARK FOR ts AS ts)`,
    query: `SELECT COUNT(*) FROM TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL ${size})
      GROUP BY window_start, window_end`,
    data: { t: ['ts', ...times.map((time) => `2024-03-${time}:00`)].join('\n') },
  };
}

const DAYS = ['01 10:00', '01 12:00', '02 01:00', '02 09:00', '02 12:00', '03 01:00'];
const HOURS = ['01 10:35', '01 10:40', '01 11:05', '01 11:35', '01 11:40', '01 12:05'];
const total = (rows) => rows.reduce((sum, [count]) => sum + Number(count), 0);

test.each([
  ['Asia/Shanghai', "'1' DAY", DAYS],
  ['Asia/Kolkata', "'1' HOUR", HOURS],
])('windows in %s of %s lose rows, which the older form keeps', async (zone, size, times) => {
  const fiddle = windows(zone, size, times);
  const { rows, faults } = await outcome(fiddle);
  expect(total(rows)).toBeLessThan(times.length);
  expect(faults).toMatchObject([{ message: expect.stringContaining(zone) }]);
  const query = `SELECT COUNT(*) FROM t GROUP BY TUMBLE(ts, INTERVAL ${size})`;
  const fixed = await outcome({ ...fiddle, query });
  expect([total(fixed.rows), fixed.faults]).toEqual([times.length, []]);
});

test('a trace does not hide the loss of windows', async () => {
  const fiddle = windows('Asia/Shanghai', "'1' DAY", DAYS);
  const { rows, faults } = await outcome({ ...fiddle, trace: true });
  expect(total(rows)).toBeLessThan(DAYS.length);
  expect(faults).toMatchObject([{ message: expect.stringContaining('Asia/Shanghai') }]);
});

test.each([
  ['Europe/Berlin', "'1' DAY", DAYS],
  ['Asia/Shanghai', "'1' HOUR", HOURS],
])('windows in %s of %s are whole, and nothing is said', async (zone, size, times) => {
  const { rows, faults } = await outcome(windows(zone, size, times));
  expect([total(rows), faults]).toEqual([times.length, []]);
});

test('windows with an offset lose rows on 1.20 alone, which is said', async () => {
  const seconds = ['01', '03', '09', '15', '29'];
  const { rows, faults } = await outcome({
    schema: 'CREATE TABLE t (ts TIMESTAMP(3), WATERMARK FOR ts AS ts)',
    query: `SELECT COUNT(*)
      FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '10' SECOND, INTERVAL '7' SECOND))
      GROUP BY window_start, window_end`,
    data: { t: ['ts', ...seconds.map((second) => `2024-03-01 10:00:${second}`)].join('\n') },
  });
  expect([total(rows) < seconds.length, faults]).toMatchObject(
    byFlink({
      '2.3': [false, []],
      '1.20': [true, [{ message: expect.stringContaining('windows with an offset') }]],
    }),
  );
});
