import { apiClient, openRun, runFiddle, watchRun } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { textOf } from '../runs.fixture';
import { heldAfter, traced } from '../state/held.fixture';
import { brief, changelogOf, HOUR, SCHEMA, TTL } from './clock.fixture';

const MINUTE = 60_000;
const taps = (...rows) => ({ taps: ['who,n,_wait,_kind', ...rows].join('\n') });
const added = (lines) => lines.filter((line) => line.startsWith('+'));

test('every time function reads the clock, in the zone of the session', async () => {
  const query = `SET 'table.local-time-zone' = 'Asia/Tokyo';
    SELECT CURRENT_TIMESTAMP, NOW(), LOCALTIMESTAMP, CURRENT_ROW_TIMESTAMP(), p, PROCTIME(),
      CURRENT_DATE, CAST(CURRENT_TIME AS TIME(0)), CAST(LOCALTIME AS TIME(0)), UNIX_TIMESTAMP(), 'java.lang.System.currentTimeMillis()' FROM taps`;
  const moment = '2024-01-02 01:00:00';
  expect(await changelogOf(query, taps(`a,1,${16 * HOUR},`))).toEqual([
    `+I ${Array(6).fill(moment)},2024-01-02,01:00:00,01:00:00,1704124800,java.lang.System.currentTimeMillis()`,
  ]);
});

test.each(['streaming', 'batch'])(
  'a %s query of no table has the start of the clock',
  async (mode) => {
    const query = 'SELECT CURRENT_TIMESTAMP, LOCALTIMESTAMP, UNIX_TIMESTAMP(), PROCTIME()';
    expect(await changelogOf(query, {}, { mode })).toEqual([
      '+I 00:00:00,00:00:00,1704067200,00:00:00',
    ]);
  },
);

test('an event time that is computed from the clock follows it', async () => {
  const schema =
    'CREATE TABLE taps (who STRING, n INT, ts AS LOCALTIMESTAMP, WATERMARK FOR ts AS ts)';
  const query = `SELECT window_end, SUM(n) FROM TABLE(TUMBLE(TABLE taps, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end`;
  expect(await changelogOf(query, taps('a,1,,', `a,2,${MINUTE},`), { schema })).toEqual([
    '+I 00:01:00,1',
    '+I 00:02:00,2',
  ]);
});

test('state lasts to the millisecond before its TTL', async () => {
  const query = `${TTL} SELECT SUM(n) FROM taps GROUP BY who`;
  const data = taps('a,1,,', `a,2,${10 * MINUTE - 1},`, `a,4,${10 * MINUTE},`);
  expect(added(await changelogOf(query, data))).toEqual(['+I 1', '+U 3', '+I 4']);
});

test.each([
  ['one row', '= 1'],
  ['two rows', '<= 2'],
])("the cache of a rank of %s expires by the run's clock", async (_, most) => {
  const query = `${TTL} SELECT n FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY who ORDER BY n DESC) AS r FROM taps) WHERE r ${most}`;
  const data = taps('a,9,,', 'a,8,,', 'a,2,,', `a,1,${HOUR},`);
  const lines = added(await changelogOf(query, data));
  expect([lines.includes('+I 2'), lines.at(-1)]).toEqual([false, '+I 1']);
});

test('a join in processing time pairs rows that are close, and gives up on the rest', async () => {
  const query = `SELECT n, tier FROM taps t LEFT JOIN cards c
    ON t.who = c.who AND c.p BETWEEN t.p - INTERVAL '1' MINUTE AND t.p`;
  const data = {
    cards: 'who,tier,_order\na,gold,1',
    taps: `who,n,_wait,_kind,_order\na,1,${MINUTE},,2\na,2,1,,3\n,,${HOUR},wait,4`,
  };
  expect(await changelogOf(query, data)).toEqual(['+I 1,gold', '+I 2,']);
});

test('a session in processing time ends after its gap', async () => {
  const query =
    "SELECT SUM(n), SESSION_END(p, INTERVAL '1' MINUTE) FROM taps GROUP BY who, SESSION(p, INTERVAL '1' MINUTE)";
  const data = taps('a,1,,', 'a,2,30000,', `a,4,${HOUR},`, `,,${MINUTE},wait`);
  expect(await changelogOf(query, data)).toEqual(['+I 3,00:01:30', '+I 4,01:01:30']);
});

test('a mini-batch is flushed when its latency has passed, however long the wait', async () => {
  const query = `SET 'table.exec.mini-batch.enabled' = 'true'; SET 'table.exec.mini-batch.size' = '100';
    SET 'table.exec.mini-batch.allow-latency' = '5 ms'; ${TTL} SELECT SUM(n) FROM taps GROUP BY who`;
  const data = taps('a,1,,', 'a,2,4,', 'a,4,1,', `a,8,${365 * 24 * HOUR},`);
  expect(added(await changelogOf(query, data))).toEqual(['+I 3', '+U 7', '+I 8']);
  const { steps } = (await traced({ schema: SCHEMA, query, data, clock: 'manual' })).trace;
  const year = steps.findLastIndex(({ event }) => event === 'clock');
  expect(heldAfter(steps.slice(0, year + 1)).expired).toEqual(['Accumulators: who=a | SUM(n)=7']);
});

test('a partition goes idle when its timeout has passed on the clock', async () => {
  const run = await openRun({
    schema: SCHEMA,
    query: `SET 'table.exec.source.idle-timeout' = '1 min';
      SELECT COUNT(*) FROM TABLE(TUMBLE(TABLE stamped, DESCRIPTOR(ts), INTERVAL '10' SECOND)) GROUP BY window_start, window_end`,
    data: { stamped: 'who,ts,_partition\na,2024-01-01 10:00:01,slow\nb,2024-01-01 10:00:02,busy' },
    clock: 'manual',
    trace: true,
  });
  await run.send({ advanceMs: MINUTE - 1 });
  await run.send({ table: 'stamped', values: ['b', '2024-01-01 10:00:30'], partition: 'busy' });
  const before = textOf(run.state);
  const step = await run.send({ advanceMs: 1000 });
  await run.until(({ trace }) => trace.steps.length === 7);
  await run.close();
  expect([before, textOf(run.state), step.rowsAfter]).toEqual([[], ['+I 2'], 1]);
  expect(run.state.trace.steps.slice(4).map((it) => it.advanceMs ?? it.partition)).toEqual([
    1,
    'slow',
    999,
  ]);
});

const THROUGH = `CREATE TABLE sums (closed TIMESTAMP(3), total INT);
  INSERT INTO sums SELECT window_end, SUM(n) FROM TABLE(TUMBLE(TABLE taps, DESCRIPTOR(p), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end;
  SELECT total, LOCALTIMESTAMP FROM sums`;

test('a row that an INSERT wrote reaches its reader at the time when it was written', async () => {
  const data = taps('a,1,,', `a,2,${HOUR},`, `,,${HOUR},wait`);
  expect(await changelogOf(THROUGH, data)).toEqual(['+I 1,00:01:00', '+I 2,01:01:00']);
});

test.each([true, false])('time that is sent passes for every job (traced: %s)', async (trace) => {
  const api = apiClient();
  const request = { schema: SCHEMA, query: THROUGH, data: taps('a,1,,'), clock: 'manual' };
  const ticket = await api.startRun({ ...request, keepOpen: true, trace });
  const watcher = await watchRun(ticket.id);
  await watcher.until(({ jobs }) => jobs.length === 2);
  expect(await api.sendInput(ticket, { advanceMs: HOUR })).toMatchObject({
    event: 'clock',
    rowsAfter: 1,
  });
  await api.sendInput(ticket, { table: 'taps', values: ['a', 2] });
  await api.sendInput(ticket, { advanceMs: MINUTE });
  await expect(api.sendInput(ticket, { advanceMs: 1e15 })).rejects.toThrow('year 9999');
  await api.sendInput(ticket, { end: true });
  expect(textOf(await watcher.ended()).map(brief)).toEqual(['+I 1,00:01:00', '+I 2,01:01:00']);
});

test('more rows than are traced keep their times', async () => {
  const rows = Array.from({ length: 3000 }, () => 'a,1,1000,');
  const query = `SELECT SUM(n) FROM TABLE(TUMBLE(TABLE taps, DESCRIPTOR(p), INTERVAL '1000' SECOND(4))) GROUP BY window_start, window_end`;
  const lines = await changelogOf(query, taps(...rows, `,,${HOUR},wait`));
  expect(lines).toEqual(['+I 799', '+I 1000', '+I 1000', '+I 201']);
});

test('a clock that nothing can move says so', async () => {
  const { notices } = await runFiddle({
    schema: SCHEMA,
    query: 'SELECT NOW() FROM taps',
    data: taps('a,1,,'),
    clock: 'event-time',
  });
  expect(notices.map(({ message }) => message)).toContainEqual(
    expect.stringContaining('no table data here has one'),
  );
});
