import { MANUAL_CLOCK_START } from '@streamfiddle/core/trace';
import { openRun, runFiddle } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { textOf } from '../runs.fixture';
import { heldAfter } from '../state/held.fixture';
import { changelogOf, HOUR, SCHEMA, TTL } from './clock.fixture';

const JOIN = `${TTL} SELECT n, tier FROM taps t JOIN cards c ON t.who = c.who`;

test('an hour that is sent is a step, in which a row expires; kept as data, it replays', async () => {
  const request = { schema: SCHEMA, query: JOIN, clock: 'manual', trace: true };
  const run = await openRun({ ...request, data: { cards: 'who,tier\nana,gold' } });
  await run.send({ table: 'taps', values: ['ana', 1] });
  const step = await run.send({ advanceMs: HOUR });
  const { expired } = heldAfter(run.state.trace.steps);
  await run.send({ table: 'taps', values: ['ana', 2] });
  await run.close();
  expect(step).toMatchObject({
    event: 'clock',
    table: null,
    sent: true,
    advanceMs: HOUR,
    now: MANUAL_CLOCK_START + HOUR,
  });
  expect(expired).toEqual([
    'Left side: who=ana | who=ana n=1',
    'Right side: who=ana | who=ana tier=gold',
  ]);
  expect(textOf(run.state)).toEqual(['+I 1,gold']);

  const data = {
    cards: 'who,tier,_order\nana,gold,1',
    taps: `who,n,_order,_wait\nana,1,2,\nana,2,3,${HOUR}`,
  };
  const kept = await runFiddle({ ...request, data });
  expect(textOf(kept)).toEqual(['+I 1,gold']);
  expect(kept.steps.map(({ event }) => event)).toEqual(['row', 'row', 'clock', 'row']);
  expect(kept.notices.find(({ unlike }) => unlike?.kind === 'clock').unlike.switch.set).toEqual({
    clock: 'real',
  });
  expect((await runFiddle({ ...request, data, fresh: false })).cached).toBe(true);
});

test('a processing-time window closes as time passes, also after the last row', async () => {
  const query = `SELECT window_end, SUM(n), LOCALTIMESTAMP FROM TABLE(TUMBLE(TABLE taps, DESCRIPTOR(p), INTERVAL '1' MINUTE))
    GROUP BY window_start, window_end`;
  const taps = `who,n,_wait,_kind\na,1,,\na,2,59999,\na,4,1,\n,,${HOUR},wait`;
  expect(await changelogOf(query, { taps })).toEqual([
    '+I 00:01:00,3,00:01:00',
    '+I 00:02:00,4,00:02:00',
  ]);
});

test('a clock that follows event time never goes back, and lets state expire', async () => {
  const times = ['10:00:00', '10:09:00', '10:08:00', '10:19:00'];
  const stamped = ['who,ts', ...times.map((time) => `a,2024-01-01 ${time}`)].join('\n');
  const query = `${TTL} SELECT COUNT(*), MAX(CAST(NOW() AS TIMESTAMP(3))) FROM stamped GROUP BY who`;
  const changes = await changelogOf(query, { stamped }, { clock: 'event-time' });
  expect(changes.filter((line) => line.startsWith('+'))).toEqual([
    '+I 1,10:00:00',
    '+U 2,10:09:00',
    '+U 3,10:09:00',
    '+I 1,10:19:00',
  ]);
});

test('the real clock cannot be moved, and offers a manual one where state would expire', async () => {
  const run = await openRun({
    schema: SCHEMA,
    query: JOIN,
    data: { taps: 'who,n\na,1\na,2' },
    trace: true,
  });
  await expect(run.send({ advanceMs: 1 })).rejects.toThrow('Only a manual clock');
  await run.close();
  const { unlike } = run.state.notices.find((notice) => notice.unlike?.kind === 'clock');
  expect(unlike.switch.set).toEqual({ clock: 'manual' });
});

test('where rows have an event time, the real clock offers to follow that', async () => {
  const { notices } = await runFiddle({
    schema: 'CREATE TABLE t (k STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)',
    query: "SET 'table.exec.state.ttl' = '1 h'; SELECT k, COUNT(*) FROM t GROUP BY k",
    data: { t: 'k,ts\na,2024-01-01 10:00:00\na,2024-01-01 12:00:00' },
  });
  const { unlike } = notices.find((notice) => notice.unlike?.kind === 'clock');
  expect(unlike.switch.set).toEqual({ clock: 'event-time' });
});
