import { RunState } from '@streamfiddle/core/runs';
import { formatEventTime } from '@streamfiddle/core/trace';
import { apiClient, byFlink, openRun, runFiddle } from '@streamfiddle/testing';
import { expect, onTestFinished, test } from 'vitest';
import { lineageOf } from '../lineage';
import { buildTimeline, draftLateRow, narrate } from './index';

const at = (second) => `2024-01-01 10:00:${second}`;
const table = (name) =>
  `CREATE TABLE ${name} (k STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts - INTERVAL '2' SECOND);`;
/** `a01 b05` is key a at second 1, then key b at second 5. */
const csv = (rows) =>
  ['k,ts', ...rows.split(' ').map((row) => `${row[0]},${at(row.slice(1))}`)].join('\n');

const TUMBLE = `SELECT window_start, COUNT(*) FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '10' SECOND))
  GROUP BY window_start, window_end`;

function timelineOf(state) {
  const { trace, jobs, results } = state;
  return buildTimeline({
    ...trace,
    operators: jobs[trace.job].operators,
    changelog: results[trace.result].changelog,
    lineage: lineageOf(state),
  });
}

async function trace(query, rows, more) {
  const api = apiClient();
  const { id } = await api.startRun({
    schema: table('t'),
    query,
    data: { t: csv(rows) },
    trace: true,
    ...more,
  });
  const state = new RunState();
  for (const event of await api.events(id)) state.apply(event);
  expect(state.error).toBeNull();
  return timelineOf(state);
}

test('events sent one by one move the watermark, close windows and are dropped as Flink does it', async () => {
  const run = await openRun({ schema: table('t'), query: TUMBLE, data: { t: 'k,ts' } });
  onTestFinished(run.close);
  const seen = [];
  for (const second of ['01', '05', '11', '09', '12', '08', '21', '22']) {
    const { watermarks, rowsAfter, dropped } = await run.send({
      table: 't',
      values: ['a', at(second)],
    });
    seen.push([second, watermarks.t.slice(11), rowsAfter, dropped]);
  }
  expect(seen).toEqual([
    ['01', '09:59:59.000', 0, 0],
    ['05', '10:00:03.000', 0, 0],
    ['11', '10:00:09.000', 0, 0],
    ['09', '10:00:09.000', 0, 0],
    ['12', '10:00:10.000', 1, 0],
    ['08', '10:00:10.000', 1, 1],
    ['21', '10:00:19.000', 1, 0],
    ['22', '10:00:20.000', 2, 0],
  ]);
  expect(run.state.results[0].changelog.map(({ values }) => values)).toEqual([
    [at('00.000'), '3'],
    [at('10.000'), '2'],
  ]);
  const timeline = timelineOf(run.state);
  expect(timeline.moments.map(({ lateness }) => lateness).join(' ')).toBe(
    'on-time on-time on-time counted on-time dropped on-time on-time',
  );
  expect(narrate(timeline.moments[4], timeline)).toBe(
    'A row stamped 10:00:12 arrives in t. The watermark moves to 10:00:10, which closes 10:00:00–10:00:10. Flink emits 1 row.',
  );

  const late = draftLateRow(run.state.trace.inputs[0], timeline, null);
  expect((await run.send({ table: 't', ...late })).dropped).toBe(1);
  expect(await run.send({ end: true })).toMatchObject({ event: 'end', rowsAfter: 3 });
});

// With an offset 1.20 loses rows, which is one of its known faults.
const OFFSET = byFlink({ '2.3': ", INTERVAL '-3' SECOND", '1.20': '' });

test.each([
  ['tumbling', `TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '10' SECOND${OFFSET})`],
  ['hopping', "HOP(TABLE t, DESCRIPTOR(ts), INTERVAL '4' SECOND, INTERVAL '12' SECOND)"],
  ['cumulating', "CUMULATE(TABLE t, DESCRIPTOR(ts), INTERVAL '5' SECOND, INTERVAL '20' SECOND)"],
  ['session', "SESSION(TABLE t PARTITION BY k, DESCRIPTOR(ts), INTERVAL '4' SECOND)"],
])(
  'the %s windows drawn are those that Flink emitted, step for step and row for row',
  async (kind, call) => {
    const { windows, outputs } = await trace(
      `SELECT window_start, window_end, COUNT(*) FROM TABLE(${call}) ${kind === 'session' ? '' : "WHERE k <> 'x'"}
     GROUP BY window_start, window_end${kind === 'session' ? ', k' : ''}`,
      'a01 b03 a07 a05 x09 a13 b06 b15 a02 a26 b11 x39 a24 b41',
    );
    const drawn = windows
      .filter(({ fate }) => fate === 'fired')
      .map(({ closed, start, end, members }) =>
        [closed, formatEventTime(start), formatEventTime(end), members.length].join(),
      );
    expect(drawn.length).toBeGreaterThan(2);
    expect(drawn.sort()).toEqual(
      outputs.map(({ step, change }) => [step, ...change.values].join()).sort(),
    );
  },
);

test('ORDER BY keeps no count, and is seen to drop only a row that would come out of order', async () => {
  const { moments } = await trace('SELECT * FROM t ORDER BY ts', 'a05 a10 a01 a07');
  expect(moments.slice(2, 4).map(({ lateness, step }) => [lateness, step.dropped])).toEqual([
    ['dropped', 1],
    ['counted', 0],
  ]);
});

test('a late row that starts a session of its own is not said to find one open', async () => {
  const timeline = await trace(
    `SELECT COUNT(*) FROM TABLE(SESSION(TABLE t PARTITION BY k, DESCRIPTOR(ts), INTERVAL '9' SECOND))
      GROUP BY k, window_start, window_end`,
    'a20 b15',
  );
  expect(narrate(timeline.moments[1], timeline)).toContain('its session ends after the watermark');
});

test('windows are drawn after a join, and for a key that is computed', async () => {
  const { windows } = await trace(
    `CREATE VIEW v AS SELECT UPPER(x.k) AS k, x.ts FROM t AS x JOIN t AS y ON x.k = y.k AND x.ts BETWEEN y.ts AND y.ts + INTERVAL '1' SECOND;
    SELECT COUNT(*) FROM TABLE(SESSION(TABLE v PARTITION BY k, DESCRIPTOR(ts), INTERVAL '4' SECOND)) GROUP BY k, window_start, window_end`,
    'a01 b03 a04',
  );
  expect(
    windows.filter(({ fate }) => fate === 'fired').map(({ key, members }) => [key, members]),
  ).toEqual([
    ['B', [1]],
    ['A', [0, 2]],
  ]);
});

test.each([
  [
    'a join of two inputs',
    'SELECT t.ts, u.ts FROM t FULL JOIN u ON t.k = u.k',
    { t: csv('a01 b03'), u: csv('a02 b03') },
  ],
  [
    'a self-join',
    'SELECT x.ts, y.ts FROM t AS x FULL JOIN t AS y ON x.k = y.k',
    { t: csv('a01 a02 b03') },
  ],
])('forty fresh runs of %s give one trace', { timeout: 180_000 }, async (_, query, data) => {
  const traces = new Set();
  // Four at a time, so that they compete for the processor.
  for (let round = 0; round < 10; round++) {
    const request = { schema: table('t') + table('u'), query, data, trace: true, fresh: true };
    for (const { steps, results, cached } of await Promise.all(
      [1, 2, 3, 4].map(() => runFiddle(request)),
    )) {
      expect(cached).toBe(false);
      expect(results[0].changelog.some(({ kind }) => kind === '-D')).toBe(true);
      traces.add(JSON.stringify([steps, results[0].changelog]));
    }
  }
  expect([...traces]).toHaveLength(1);
});

test("a statement set's timeline draws the windows of the traced sink", async () => {
  const { windows } = await trace(
    `CREATE TABLE long (opens TIMESTAMP(3), n BIGINT); CREATE TABLE short LIKE long;
    EXECUTE STATEMENT SET BEGIN
      INSERT INTO long ${TUMBLE.replace("'10'", "'30'")};
      INSERT INTO short ${TUMBLE};
    END`,
    'a01 a15',
  );
  expect(windows.map(({ start, end }) => end - start)).toEqual([10_000, 10_000]);
});

test('the rows of a VALUES clause are in before the first step, every time', async () => {
  const query = `SELECT t.k, n FROM t LEFT JOIN
    (SELECT k, COUNT(*) AS n FROM (VALUES ('a'), ('z')) AS x (k) GROUP BY k) AS v ON t.k = v.k`;
  const fiddle = {
    schema: table('t'),
    query,
    data: { t: csv('a01 b02') },
    trace: true,
    fresh: true,
  };
  for (const run of await Promise.all(Array.from({ length: 10 }, () => runFiddle(fiddle)))) {
    expect(run.steps.map(({ rowsAfter }) => rowsAfter)).toEqual([1, 2]);
    expect(run.results[0].changelog.map(({ values }) => values)).toEqual([
      ['a', '1'],
      ['b', null],
    ]);
  }
});

const HOP = `TABLE(HOP(TABLE t, DESCRIPTOR(ts), INTERVAL '5' SECOND, INTERVAL '10' SECOND))`;

test.each([
  `SELECT window_end, COUNT(*) FROM ${HOP} GROUP BY window_start, window_end`,
  `SELECT window_end, COUNT(*) FROM ${HOP} WHERE window_start >= TIMESTAMP '${at('00')}' GROUP BY window_start, window_end`,
  `SELECT k, ts, window_end FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY ts) AS n
    FROM ${HOP}) WHERE n = 1`,
])(
  'a row that is too late for one of its hopping windows counts in the next: %s',
  async (query) => {
    const timeline = await trace(query, 'a01 b04 a11 b09 a13 a07 b02 b19 a27');
    expect(
      timeline.moments.slice(5, 7).map(({ lateness, step }) => [lateness, step.dropped]),
    ).toEqual([
      ['counted', 0],
      ['dropped', 1],
    ]);
    expect(narrate(timeline.moments[5], timeline)).toContain('counts in its later windows');
    expect(timeline.windows.filter(({ members }) => members.includes(5))).toMatchObject([
      { members: [2, 3, 4, 5] },
    ]);
  },
);

test('under periodic watermarks, a row is on time within its burst', async () => {
  const timeline = await trace(TUMBLE, 'a01 a25 a03', { watermarks: 'periodic' });
  const [, ahead, behind] = timeline.moments;
  expect(narrate(ahead, timeline)).toContain('stays until this burst ends');
  expect(behind.lateness).toBe('on-time');
  expect(narrate(behind, timeline)).toContain(
    'The burst ends, and the watermark moves to 10:00:23, which closes 10:00:00–10:00:10',
  );
  expect(timeline.windows[0].members).toEqual([0, 2]);
});
