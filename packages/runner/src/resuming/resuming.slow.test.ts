import { UNSTOPPABLE } from '@streamfiddle/testing/runaways';
import { recordingOf } from '@streamfiddle/insight/probes';
import { afterAll, expect, test } from 'vitest';
import { ownExecutor } from '../executor.fixture';

const executor = ownExecutor({ limits: { rowSeconds: 1, stopSeconds: 4 } });
afterAll(() => executor.close());

const TAPS = {
  schema: `CREATE TABLE taps (n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)
    WITH ('connector' = 'kafka', 'topic' = 't', 'properties.bootstrap.servers' = 'b', 'format' = 'json')`,
  data: { taps: 'n,ts\n1,2024-01-01 10:00:01' },
  keepOpen: true,
};
const WINDOWS = `SELECT SUM(n) FROM TUMBLE(TABLE taps, DESCRIPTOR(ts), INTERVAL '10' SECOND)
  GROUP BY window_start, window_end`;
const tap = (n, second) => ({ table: 'taps', values: [n, `2024-01-01 10:00:${second}`] });
const printed = ({ state }) =>
  state.results[0].changelog.map(({ kind, values }) => kind + values[0]).join(' ');
const restarted = ({ events }) => events.some(({ type }) => type === 'restarted');

test('runs go on from their sent events on each next engine', async () => {
  const windows = executor.start({ ...TAPS, query: WINDOWS, trace: true });
  const total = executor.start({ ...TAPS, query: 'SELECT SUM(n) FROM taps' });
  const chance = executor.start({ ...TAPS, query: 'SELECT n, RAND() FROM taps', trace: true });
  const runs = [windows, total, chance];
  for (const run of runs) for (const sent of [tap(2, 11), tap(4, 12)]) await run.send(sent);

  const timed = executor.start({
    ...TAPS,
    query: "SET 'table.exec.state.ttl' = '1 h'; SELECT SUM(n), MAX(LOCALTIMESTAMP) FROM taps",
    clock: 'manual',
    trace: true,
  });
  for (const sent of [{ advanceMs: 3_600_000 }, tap(2, 11)]) await timed.send(sent);

  const culprit = executor.start(UNSTOPPABLE.fiddle);
  expect((await culprit.outcome).error.message).toMatch(UNSTOPPABLE.reason);
  expect(restarted(culprit)).toBe(false);
  await timed.send(tap(4, 12));
  expect([restarted(timed), printed(timed)]).toEqual([false, '+I1 +I2 -U2 +U6']);
  await timed.stop();
  const steps = await Promise.all(runs.map((run) => run.send(tap(8, 21))));
  expect(steps.map(({ rowsAfter }) => rowsAfter)).toEqual([2, 7, 4]);
  expect(runs.map(restarted)).toEqual([false, false, true]);
  expect(runs.map(printed)).toEqual(['+I1 +I6', '+I1 -U1 +U3 -U3 +U7 -U7 +U15', '+I1 +I2 +I4 +I8']);
  expect(windows.state.trace.steps.map(({ values }) => values[0])).toEqual(['1', '2', '4', '8']);
  const recording = recordingOf(total.state);
  const { id } = recording.operators.find(({ kind }) => kind === 'aggregate');
  expect(recording.changelog(id)).toMatchObject(total.state.results[0].changelog);
  expect(recording.state(id).entries).toMatchObject([{ values: ['15'] }]);

  await windows.send({ end: true });
  expect([(await windows.outcome).status, printed(windows)]).toEqual(['finished', '+I1 +I6 +I8']);

  process.kill(await executor.enginePid(), 'SIGKILL');
  expect((await total.send(tap(16, 22))).rowsAfter).toBe(9);
  expect([restarted(total), printed(total).slice(-18)]).toEqual([false, '-U7 +U15 -U15 +U31']);
}, 300_000);
