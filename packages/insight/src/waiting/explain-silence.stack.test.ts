import { formatEventTime, parseEventTime } from '@streamfiddle/core/trace';
import {
  apiClient,
  byFlink,
  openRun,
  runFiddle,
  unlessLacked,
  watchRun,
} from '@streamfiddle/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { neededInput } from '../timeline';

const at = (seconds) => `2024-01-01 10:00:${seconds}`;

function table(name, { delay = 2, type = 'TIMESTAMP(3)', key = false, watermark } = {}) {
  return `CREATE TABLE ${name} (k STRING, ts ${type}, ${key ? 'PRIMARY KEY (k) NOT ENFORCED,' : ''}
    WATERMARK FOR ts AS ${watermark ?? `ts - INTERVAL '${delay}' SECOND`});`;
}

/** `a01 b05` is key a at second 1, then key b at second 5. */
function csv(rows) {
  const lines = rows
    .split(' ')
    .filter(Boolean)
    .map((row) => `${row[0]},${at(row.slice(1))}`);
  return ['k,ts', ...lines].join('\n');
}

const windows = (call, from = 't') =>
  `TABLE(${call.replace('(', `(TABLE ${from}, DESCRIPTOR(ts), `).replace(/(\d+)s/g, "INTERVAL '$1' SECOND")})`;
const count = (call, from) =>
  `SELECT window_end, COUNT(*) FROM ${windows(call, from)} GROUP BY window_start, window_end`;
const TEMPORAL = 'SELECT t.k FROM t JOIN u FOR SYSTEM_TIME AS OF t.ts ON t.k = u.k';
const outerJoin = (side) => `SELECT t.k, u.k FROM t ${side} JOIN u
  ON t.k = u.k AND u.ts BETWEEN t.ts - INTERVAL '1' SECOND AND t.ts + INTERVAL '5' SECOND`;

async function open(request) {
  const run = await openRun({ schema: table('t'), ...request });
  onTestFinished(run.close);
  return run;
}

describe('the event asked for releases a result, and one just before it does not', () => {
  test.each([
    { name: 'a tumbling window', query: count('TUMBLE(10s)'), t: 'a01 a05', needs: at('11.999') },
    {
      name: 'a window with an offset',
      // Any other offset meets a known fault of 1.20.
      query: count(byFlink({ '2.3': 'TUMBLE(10s, 3s)', '1.20': 'TUMBLE(10s, 0s)' })),
      t: 'a04',
      needs: at(byFlink({ '2.3': '14.999', '1.20': '11.999' })),
    },
    {
      name: 'a hop whose next timer is an empty window',
      query: count('HOP(5s, 10s)'),
      t: 'a01 a16',
      needs: at('21.999'),
    },
    {
      name: 'a cumulating window',
      query: count('CUMULATE(5s, 20s)'),
      t: 'a01 a08',
      needs: at('11.999'),
    },
    { name: 'a session', query: count('SESSION(5s)'), t: 'a01 a04', needs: at('10.999') },
    {
      name: 'a session with no delay, which a nearer event would extend',
      schema: table('t', { delay: 0 }),
      query: count('SESSION(5s)'),
      t: 'a01 a04',
      needs: at('09.001'),
    },
    {
      name: 'the older GROUP BY TUMBLE',
      query: "SELECT COUNT(*) FROM t GROUP BY TUMBLE(ts, INTERVAL '10' SECOND)",
      t: 'a01',
      needs: at('11.999'),
    },
    {
      name: 'a window that reads a window',
      schema: `${table('t')} CREATE VIEW v AS SELECT window_time AS ts, COUNT(*) AS n
        FROM ${windows('TUMBLE(5s)')} GROUP BY window_start, window_end, window_time;`,
      query: count('TUMBLE(30s)', 'v'),
      t: 'a01',
      needs: at('31.999'),
    },
    {
      name: 'a window top-N',
      query: `SELECT k FROM (SELECT k, ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY k) AS r
        FROM ${windows('TUMBLE(10s)')}) WHERE r <= 2`,
      t: 'a01',
      needs: at('11.999'),
    },
    {
      name: 'an OVER window with a clean-up timer pending',
      query:
        "SELECT COUNT(*) OVER (ORDER BY ts RANGE BETWEEN INTERVAL '4' SECOND PRECEDING AND CURRENT ROW) FROM t",
      t: 'a01 a08',
      needs: at('10.000'),
    },
    {
      name: 'ORDER BY time',
      query: 'SELECT * FROM t ORDER BY ts',
      t: 'a01 a02',
      needs: at('03.000'),
    },
    {
      name: 'a temporal join with a version’s timer pending',
      schema: table('t') + table('u', { key: true }),
      query: TEMPORAL,
      t: 'a10 a20',
      u: 'a05',
      table: 'u',
      needs: at('12.000'),
    },
    {
      name: 'a temporal join behind a filter',
      schema: table('t') + table('u', { key: true }),
      query:
        "SELECT f.k FROM (SELECT * FROM t WHERE k <> 'b') AS f JOIN u FOR SYSTEM_TIME AS OF f.ts ON f.k = u.k",
      t: 'b07 a10 a20',
      u: 'a05',
      table: 'u',
      needs: at('12.000'),
    },
    {
      name: 'a window join, whose first window has no pair',
      schema: table('t') + table('u'),
      query: `SELECT a.k FROM (SELECT * FROM ${windows('TUMBLE(10s)')}) a JOIN (SELECT * FROM ${windows('TUMBLE(10s)', 'u')}) b
        ON a.k = b.k AND a.window_start = b.window_start AND a.window_end = b.window_end`,
      t: 'a01 b11 c40',
      u: 'x02 b11',
      table: 'u',
      needs: at('21.999'),
    },
    {
      name: 'a union with an empty input',
      schema: `${table('t')} ${table('u', { delay: 5 })} CREATE VIEW v AS SELECT * FROM t UNION ALL SELECT * FROM u;`,
      query: count('TUMBLE(10s)', 'v'),
      t: 'a01 a30',
      u: '',
      table: 'u',
      needs: at('14.999'),
    },
    {
      name: 'a window after an interval join, which holds the watermark back',
      schema: `${table('t')} ${table('u')} CREATE VIEW v AS SELECT t.ts FROM t JOIN u
        ON t.k = u.k AND t.ts BETWEEN u.ts - INTERVAL '3' SECOND AND u.ts + INTERVAL '4' SECOND;`,
      query: count('TUMBLE(10s)', 'v'),
      t: 'a01 b40',
      u: 'a02',
      table: 'u',
      needs: at('15.999'),
    },
    {
      name: 'a left interval join, past a row with a partner and the other side’s timers',
      schema: table('t') + table('u'),
      query: outerJoin('LEFT'),
      t: 'a01 b08 c40',
      u: 'a02 x09',
      table: 'u',
      needs: at('15.001'),
    },
    {
      name: 'a full interval join whose right row expires first',
      schema: table('t') + table('u'),
      query: outerJoin('FULL'),
      t: 'a04',
      u: 'x05 y40',
      needs: at('08.001'),
    },
    {
      name: 'a watermark that moves in jumps',
      schema: table('t', { watermark: 'FLOOR(ts TO MINUTE)' }),
      query: count('TUMBLE(10s)'),
      t: 'a01',
      needs: '2024-01-01 10:01:00.000',
    },
    {
      name: 'a watermark that depends on another column',
      schema: table('t', {
        watermark: "TIMESTAMPADD(SECOND, CASE k WHEN 'a' THEN -1 ELSE -7 END, ts)",
      }),
      query: count('TUMBLE(10s)'),
      t: 'a01 b02',
      needs: at('16.999'),
    },
    {
      name: 'a column of whole seconds',
      schema: table('t', { type: 'TIMESTAMP(0)' }),
      query: count('TUMBLE(10s)'),
      t: 'a01',
      needs: at('12.000'),
      resolutionMs: 1000,
    },
    {
      name: 'a daily window in another time zone',
      schema: `SET 'table.local-time-zone' = 'Australia/Adelaide'; ${table('t', { type: 'TIMESTAMP_LTZ(3)' })}`,
      query: count("TUMBLE(INTERVAL '1' DAY)"),
      t: 'a01',
      needs: '2024-01-02 00:00:01.999',
    },
  ])(
    '$name',
    async ({ schema = table('t'), query, t, u, table: slow = 't', needs, resolutionMs = 1 }) => {
      const run = await open({
        schema,
        query,
        data: { t: csv(t), ...(u !== undefined && { u: csv(u) }) },
      });
      await expect.poll(() => run.state.waiting).toMatchObject([{ table: slow, needs }]);
      const { inputs, steps } = run.state.trace;
      const [waiting] = run.state.waiting;
      const before = steps.at(-1).rowsAfter;
      const exact = neededInput(waiting, inputs, steps);
      const tooEarly = formatEventTime(parseEventTime(needs) - resolutionMs);
      const early = await run.send(neededInput({ ...waiting, needs: tooEarly }, inputs, steps));
      expect(early.rowsAfter).toBe(before);

      // The early event would extend a session, so that needs a run of its own.
      const second =
        query.includes('SESSION') && schema !== table('t')
          ? await open({ schema, query, data: { t: csv(t) } })
          : run;
      expect((await second.send(exact)).rowsAfter).toBeGreaterThan(before);
    },
  );
});

test('each input that is behind has an entry, the slowest first', async () => {
  const run = await open({
    schema: table('t') + table('u', { key: true }),
    query: TEMPORAL,
    data: { t: csv('a10'), u: csv('a05') },
  });
  await expect
    .poll(() => run.state.waiting)
    .toMatchObject([
      { table: 'u', needs: at('12.000') },
      { table: 't', needs: at('12.000') },
    ]);
  expect((await run.send({ table: 'u', values: ['a', at('12')] })).rowsAfter).toBe(0);
  await expect.poll(() => run.state.waiting).toMatchObject([{ table: 't' }]);
  expect((await run.send({ table: 't', watermark: at('10') })).rowsAfter).toBe(1);
  await expect.poll(() => run.state.waiting).toEqual([]);
});

const pattern = (last) =>
  `SELECT * FROM t MATCH_RECOGNIZE (ORDER BY ts MEASURES B.k AS k PATTERN (A B) DEFINE A AS k = 'a', B AS k = '${last}')`;

test('a pattern asks for the row that lets it see the end of its next match', async () => {
  const run = await open({ query: pattern('b'), data: { t: csv('c01 a04 c06 b05') } });
  await expect.poll(() => run.state.waiting).toMatchObject([{ needs: at('07.000') }]);
  const { inputs, steps } = run.state.trace;
  const offer = neededInput(run.state.waiting[0], inputs, steps);
  expect(offer.values).toEqual(['b', at('07.000')]);
  expect((await run.send(offer)).rowsAfter).toBe(1);
  await expect.poll(() => run.state.waiting).toEqual([]);
});

test.each([
  {
    why: 'only the values tell which row has a partner',
    t: 'a01 b02 c40',
    u: 'a03',
    needs: '09.001',
  },
  {
    why: 'a later row of the same key holds the timer',
    t: 'a04 a03 c40',
    u: 'x05',
    needs: '11.001',
  },
])('an outer interval join asks for a row that is sure when $why', async ({ t, u, needs }) => {
  const run = await open({
    schema: table('t') + table('u'),
    query: outerJoin('LEFT'),
    data: { t: csv(t), u: csv(u) },
  });
  await expect.poll(() => run.state.waiting).toMatchObject([{ table: 'u', needs: at(needs) }]);
  const before = run.state.trace.steps.at(-1).rowsAfter;
  expect((await run.send({ table: 'u', values: ['z', at(needs)] })).rowsAfter).toBeGreaterThan(
    before,
  );
});

test('ON CONFLICT DO NOTHING is said to wait for a quiet partition', () =>
  unlessLacked({ '1.20': /near the keyword 'ON'/ }, async () => {
    const run = await open({
      schema: `${table('t')} CREATE TABLE firsts (k STRING PRIMARY KEY NOT ENFORCED, seen TIMESTAMP(3)) WITH ('changelog.mode' = 'upsert');`,
      query: 'INSERT INTO firsts SELECT k, ts FROM t ON CONFLICT DO NOTHING',
      data: { t: `k,ts,_partition\na,${at('01')},quiet\nb,${at('15')},busy\nc,${at('25')},busy` },
    });
    await expect
      .poll(() => run.state.waiting)
      .toMatchObject([{ partition: 'quiet', message: expect.stringContaining('ON CONFLICT') }]);
    const { inputs, steps } = run.state.trace;
    const step = await run.send(neededInput(run.state.waiting[0], inputs, steps));
    expect(step.rowsAfter).toBeGreaterThan(steps.at(-2).rowsAfter);
  }));

test('rows that an untraced window drops are not given a number, since Flink counts slices', async () => {
  const run = await runFiddle({
    schema: table('t'),
    query:
      `SELECT COUNT(*) FROM ${windows('TUMBLE(10s)', 'v')} GROUP BY window_start, window_end`.replace(
        /^/,
        "CREATE VIEW v AS SELECT * FROM t WHERE k = 'a';",
      ),
    data: { t: csv('b40 a01 a02 a03 a04 a05 a06 a07') },
  });
  const said = [...run.waiting, ...run.notices]
    .map(({ message }) => message)
    .filter((it) => /dropped/.test(it));
  expect(said).toHaveLength(2);
  expect(said.join()).not.toMatch(/\d+ (late )?row/);
});

test('epoch seconds read as milliseconds are named, and the event asked for can still be made', async () => {
  const run = await open({
    schema:
      'CREATE TABLE t (epoch BIGINT, ts AS TO_TIMESTAMP_LTZ(epoch, 3), WATERMARK FOR ts AS ts);',
    query: count('TUMBLE(10s)'),
    data: { t: 'epoch\n1704103201\n1704103260' },
  });
  await expect
    .poll(() => run.state.waiting)
    .toMatchObject([
      { reason: 'epoch-seconds', message: expect.stringContaining('2024-01-01 10:01:00') },
    ]);
  const { inputs, steps } = run.state.trace;
  const event = neededInput(run.state.waiting[0], inputs, steps);
  expect(event.values).toEqual(['1704109999']);
  expect((await run.send(event)).rowsAfter).toBe(1);
});

test.each([
  {
    name: 'the hour that comes twice',
    schema: table('t', { type: 'TIMESTAMP_LTZ(3)' }),
    t: 'k,ts\na,2024-11-03 01:30:00-05:00',
    needs: '2024-11-03 01:30:02.000-05:00',
  },
  {
    name: 'an epoch read by the wall clock',
    schema: `CREATE TABLE t (epoch BIGINT, ts AS TO_TIMESTAMP(FROM_UNIXTIME(epoch)),
      WATERMARK FOR ts AS ts - INTERVAL '2' SECOND);`,
    t: 'epoch\n1704121200',
    needs: at('02.000'),
  },
  {
    name: 'mini-batch, which passes a watermark on every 20 s',
    schema: `SET 'table.exec.mini-batch.enabled' = 'true'; SET 'table.exec.mini-batch.size' = '9';
      SET 'table.exec.mini-batch.allow-latency' = '20 s'; ${table('t')}`,
    query: count('TUMBLE(10s)'),
    t: csv('a05'),
    needs: at('21.999'),
  },
])(
  'in New York, the event asked for allows for $name',
  async ({ schema, query = 'SELECT * FROM t ORDER BY ts', t, needs }) => {
    const run = await open({
      schema: `SET 'table.local-time-zone' = 'America/New_York'; ${schema}`,
      query,
      data: { t },
    });
    await expect.poll(() => run.state.waiting).toMatchObject([{ needs }]);
    const { inputs, steps } = run.state.trace;
    expect((await run.send(neededInput(run.state.waiting[0], inputs, steps))).rowsAfter).toBe(1);
  },
);

test('a generator is said to be short of the window’s end', async () => {
  const api = apiClient();
  const ticket = await api.startRun({
    schema: `CREATE TABLE t (id INT, ts AS TIMESTAMPADD(SECOND, id, TIMESTAMP '2024-01-01 10:00:00'), WATERMARK FOR ts AS ts - INTERVAL '2' SECOND)
      WITH ('connector' = 'datagen', 'rows-per-second' = '5', 'fields.id.kind' = 'sequence', 'fields.id.start' = '10', 'fields.id.end' = '1000');`,
    query: count("TUMBLE(INTERVAL '1' HOUR)"),
  });
  onTestFinished(() => api.stopRun(ticket));
  const watcher = await watchRun(ticket.id);
  onTestFinished(watcher.close);
  const { waiting } = await watcher.until((state) => state.waiting.length > 0);
  expect(waiting).toMatchObject([
    {
      table: 't',
      message: expect.stringContaining('has yet to generate an event at 2024-01-01 11:00:02'),
    },
  ]);
});

describe('a run that has ended', () => {
  test.each([
    { reason: 'empty-input', query: 'SELECT * FROM t', t: csv(''), says: 't has no rows' },
    {
      reason: 'filter',
      query: "SELECT * FROM t WHERE k = 'A'",
      t: csv('a01 b02'),
      says: "k = 'A' has been given 2 rows",
    },
    { reason: 'filter', query: 'SELECT * FROM t WHERE 1 = 0', t: csv('a01'), says: 'never true' },
    {
      reason: 'no-match',
      query: 'SELECT * FROM t AS x JOIN t AS y ON UPPER(x.k) = y.k',
      t: csv('a01'),
      says: 'found a partner',
    },
    {
      reason: 'processing-time',
      schema: 'CREATE TABLE t (k STRING, ts AS PROCTIME());',
      query: count("TUMBLE(INTERVAL '1' DAY)"),
      t: 'k\na',
      says: 'The input ended before the first one closed',
    },
    {
      reason: 'far-future',
      query: count('TUMBLE(10s)'),
      t: `${csv('a01')}\nb,2042-01-01 10:00:02\na,${at('03')}\na,${at('14')}`,
      says: '2042-01-01 10:00:02.000, far in the future',
    },
  ])('names the cause: $reason', async ({ reason, schema = table('t'), query, t, says }) => {
    const run = await runFiddle({ schema, query, data: { t }, trace: true });
    expect(run.error).toBeNull();
    expect(run.waiting).toMatchObject([
      { reason, needs: null, message: expect.stringContaining(says) },
    ]);
  });

  test('waits for nothing if it gave rows, even though some came late', async () => {
    const run = await runFiddle({
      schema: table('t'),
      query: count('TUMBLE(10s)'),
      data: { t: csv('a01 a30 a02') },
      trace: true,
    });
    expect(run.waiting).toEqual([]);
  });
});

describe('where released rows came to nothing, that is said first and no event is offered', () => {
  const TEN = 'TUMBLE(10s)';
  test.each([
    {
      name: 'rows that found no version',
      query: TEMPORAL,
      data: { t: csv('a05 a09 a19'), u: csv('A00 A30') },
      first: { reason: 'no-match', message: expect.stringContaining('2 rows passed') },
    },
    {
      name: 'a window join with no equal keys',
      query: `SELECT a.k FROM (SELECT * FROM ${windows(TEN)}) a JOIN (SELECT * FROM ${windows(TEN, 'u')}) b
        ON a.k = b.k AND a.window_start = b.window_start AND a.window_end = b.window_end`,
      data: { t: csv('a01 a15'), u: csv('b02 b15') },
      first: { reason: 'no-match' },
    },
    {
      name: 'a window join whose open windows have no equal keys',
      query: `SELECT a.k FROM (SELECT * FROM ${windows(TEN)}) a JOIN (SELECT * FROM ${windows(TEN, 'u')}) b
        ON a.k = b.k AND a.window_start = b.window_start AND a.window_end = b.window_end`,
      data: { t: csv('a01'), u: csv('b02') },
      first: { reason: 'no-match' },
    },
    {
      name: 'a pattern that never matches',
      query: pattern('z'),
      data: { t: csv('a01 b05 a06') },
      first: { reason: 'no-match' },
    },
    {
      name: 'a HAVING',
      query: `${count(TEN)} HAVING COUNT(*) > 5`,
      data: { t: csv('a01 a15') },
      first: { reason: 'filter' },
    },
    {
      name: 'a partner that came too late',
      query: `SELECT t.k FROM t JOIN u ON t.k = u.k AND u.ts BETWEEN t.ts AND t.ts + INTERVAL '10' SECOND`,
      data: { t: csv('a01 b40'), u: csv('z40 a05') },
      first: {
        reason: 'late',
        message: expect.stringContaining(`row 2 of u. It is stamped ${at('05')}`),
      },
    },
  ])('$name', async ({ query, data, first }) => {
    const schema = table('t') + table('u', { key: query === TEMPORAL });
    const run = await open({ schema, query, data });
    const { waiting } = await run.until((state) => state.waiting.length > 0);
    expect(waiting[0]).toMatchObject(first);
    const { inputs, steps } = run.state.trace;
    expect(waiting.flatMap((it) => neededInput(it, inputs, steps) ?? [])).toEqual([]);
  });
});

test('an idle timeout that is set is not advised', async () => {
  const run = await open({
    schema: `SET 'table.exec.source.idle-timeout' = '1 h'; ${table('t')}`,
    query: count('TUMBLE(10s)'),
    data: { t: `k,ts,_partition\na,${at('01')},quiet\na,${at('15')},busy` },
  });
  const { waiting } = await run.until((state) => state.waiting.length > 0);
  expect(waiting[0].message).toMatch(/once it has been quiet for 1 h\.$/);
});
