import { openRun, unlessLacked } from '@streamfiddle/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { recordingOf } from '../probes';
import { lineageOf } from './index';
import { at, recordedRun } from './recorded-run.fixture';

const table = (name, more = '') =>
  `CREATE TABLE ${name} (k STRING, v INT, ts TIMESTAMP(3), pt AS PROCTIME(), ${more}
    WATERMARK FOR ts AS ts - INTERVAL '2' SECOND);`;
const SCHEMA = table('t') + table('u') + table('r', 'PRIMARY KEY (k) NOT ENFORCED,');

/**
 * `t:a1@05` is a row of t with key a and value 1 at second 5. `_` is NULL, `-t:` deletes, and before
 * `~t:` two hours pass.
 */
function dataOf(events) {
  const data = Object.fromEntries(
    ['t', 'u', 'r'].map((name) => [name, '_order,_kind,_wait,k,v,ts']),
  );
  for (const [order, event] of events.split(' ').entries()) {
    const [, sign, name, k, v, second = '00'] = /^([-~]?)(\w):(\w)(\w)(?:@(\d+))?$/.exec(event);
    const cells = [
      order + 1,
      sign === '-' ? '-D' : '+I',
      sign === '~' ? 7_200_000 : '',
      k,
      v,
      at(second),
    ];
    data[name] += `\n${cells.map((cell) => (cell === '_' ? '' : cell))}`;
  }
  return data;
}

const run = (query, events, more) =>
  recordedRun({
    schema: SCHEMA,
    query,
    data: dataOf(events),
    ...(events.includes('~') && { clock: 'manual' }),
    ...more,
  });

const TUMBLE = (from = 't') => `TABLE(TUMBLE(TABLE ${from}, DESCRIPTOR(ts), INTERVAL '10' SECOND))`;
const SUMS = `SELECT SUM(v) FROM ${TUMBLE()} GROUP BY window_start, window_end`;
const INTERVAL = `SELECT t.v FROM t JOIN u ON t.k = u.k AND u.ts BETWEEN t.ts AND t.ts + INTERVAL '5' SECOND`;
const TEMPORAL = 'SELECT t.v, r.v FROM t JOIN r FOR SYSTEM_TIME AS OF t.ts ON t.k = r.k';
const TTL = "SET 'table.exec.state.ttl' = '1 h';";
const top = (order, condition) =>
  `SELECT k, v FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY k ORDER BY ${order}) AS n FROM t) WHERE ${condition}`;

describe.concurrent('an event that is in no output row', () => {
  // Each end is [step, operator, reason, words, related steps].
  test.for([
    {
      query: "SELECT v FROM t WHERE v > 1 AND k <> 'b' AND 8 / (v - 1) > 0",
      events: 't:a1 t:b2 t:_3',
      ends: [
        [0, 'calc', 'filtered', '`v > 1` is false, as `v` is 1.'],
        [1, 'calc', 'filtered', "`k <> 'b'` is false"],
        [2, 'calc', 'filtered', "`k <> 'b'` is neither true nor false, as `k` is NULL."],
      ],
    },
    {
      query: 'SELECT k FROM t GROUP BY k HAVING SUM(v) > 5',
      events: 't:a1 t:a2',
      ends: [[0, 'calc', 'filtered', '`SUM(v) > 5` is false, as `SUM(v)` is 3.']],
    },
    {
      query: 'SELECT UPPER(k) FROM t GROUP BY UPPER(k) HAVING MAX(v * 2) FILTER (WHERE v > 1) > 5',
      events: 't:a2',
      ends: [[0, 'calc', 'filtered', 'as `MAX(v * 2) FILTER (WHERE v > 1)` is 4.']],
    },
    {
      query: 'SELECT t.v FROM t JOIN u ON (t.v + 1) * 2 = u.v',
      events: 't:a1',
      ends: [[0, 'join', 'no-match', 'has `((v + 1) * 2)` = 4']],
    },
    {
      query: `${TTL} SELECT t.v, u.v FROM t JOIN u ON t.k = u.k`,
      events: 't:a1 ~t:b2',
      ends: [[0, 'join', 'no-match', 'has `k` = a']],
    },
    {
      query: `SELECT * FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY total DESC) AS n
        FROM (SELECT k, SUM(v) AS total, window_start, window_end FROM ${TUMBLE()} GROUP BY k, window_start, window_end))
        WHERE n = 1`,
      events: 't:a1 t:b2',
      ends: [[0, 'window-rank', 'superseded', 'the row (b, 2', [1]]],
    },
    {
      query: 'SELECT t.v FROM t JOIN u ON t.k = u.k AND t.v < u.v',
      events: 't:_1 t:b1 t:a5 u:a2',
      ends: [
        [0, 'join', 'no-match', 'key is NULL'],
        [1, 'join', 'no-match', 'has `k` = b'],
        [2, 'join', 'no-match', 'meets `left.v < right.v`', [3]],
      ],
    },
    {
      query: 'SELECT v FROM t WHERE NOT EXISTS (SELECT * FROM u WHERE u.k = t.k)',
      events: 'u:a1 t:a2',
      ends: [[1, 'join', 'filtered', 'it has row 1 of u', [0]]],
    },
    {
      query: `${TTL} SELECT t.v, u.v FROM t JOIN u ON t.k = u.k`,
      events: 'u:a1 ~t:a2',
      ends: [
        [0, 'join', 'expired', 'outlived the state TTL of 1 h', [1]],
        [1, 'join', 'no-match', 'row 1 of u had the same key, but had outlived', [0]],
      ],
    },
    {
      query: `${TTL} ${TEMPORAL}`,
      events: 'r:a1@01 r:z1@10 t:z1@10 ~t:a2@20',
      ends: [
        [0, 'temporal-join', 'expired', 'outlived the state TTL'],
        [3, 'temporal-join', 'no-match', 'row 1 of r had outlived', [0]],
      ],
    },
    {
      query: SUMS,
      events: 't:a1@15 t:a2@03',
      ends: [[1, 'window-aggregate', 'late', `The window from ${at(0)} to ${at(10)} had closed`]],
    },
    {
      query: INTERVAL,
      events: 't:a1@01 t:b2@40 u:b9@50 u:a3@05',
      ends: [
        [0, 'interval-join', 'expired', 'Row 2 of u has the same key', [3]],
        [1, 'interval-join', 'no-match', 'lies 10 s after it', [2]],
        [3, 'interval-join', 'late', 'no longer kept row 1 of t', [0]],
      ],
    },
    {
      query: TEMPORAL,
      events: 'r:a1@05 t:a1@03 t:b1@06 r:a2@10 r:z1@30 t:z1@35 t:a3@07 r:z2@50 t:z2@50',
      ends: [
        [0, 'temporal-join', 'superseded', 'Row 2 of r is a newer version', [3]],
        [1, 'temporal-join', 'no-match', `is valid only from ${at(5)}`, [0]],
        [2, 'temporal-join', 'no-match', 'no version with `k` = b'],
        [6, 'temporal-join', 'late', 'had let go of row 1 of r', [0]],
      ],
    },
    {
      query: 'SELECT * FROM (SELECT k, ts FROM t) ORDER BY ts',
      events: 't:a1@05 t:a1@10 t:a1@01',
      ends: [[2, 'temporal-sort', 'late', 'had already emitted row 1 of t']],
    },
    {
      query: top('pt', 'n = 1'),
      events: 't:a1 t:a2',
      ends: [[1, 'deduplicate', 'superseded', 'Only the first row for `k` = a counts', [0]]],
    },
    {
      query: top('v DESC', 'n <= 2'),
      events: 't:a5 t:a4 t:a1',
      ends: [[2, 'rank', 'superseded', 'not among the top rows for `k` = a']],
    },
    {
      query: 'SELECT MAX(v) FROM t',
      events: 't:a5 t:a4',
      ends: [[1, 'aggregate', 'superseded', 'left the result as it was']],
    },
  ])('ends where it stopped, with the reason: $query', async ({ query, events, ends }) => {
    const { run: state, lineage } = await run(query, events);
    const { operators } = state.jobs[state.trace.job];
    const steps = state.trace.steps.flatMap(({ event }, step) => (event === 'row' ? step : []));
    for (const [nth, kind, reason, words, related = []] of ends) {
      const { changes, end, path } = lineage.fate(steps[nth]);
      expect({ changes, ...end, kind: operators[end.operator].kind }).toMatchObject({
        changes: [],
        kind,
        reason,
        message: expect.stringContaining(words),
        related: related.map((it) => steps[it]),
      });
      expect(path.at(-1).operator).toBe(end.operator);
    }
  });
});

test('an event is held until the step that releases it, whenever that is asked', async () => {
  const open = await openRun({ schema: SCHEMA, query: SUMS, data: { t: `k,v,ts\na,1,${at(1)}` } });
  onTestFinished(open.close);
  const held = { changes: [], end: { reason: 'held', message: expect.stringContaining(at(10)) } };
  expect(lineageOf(open.state).fate(0)).toMatchObject(held);
  await open.send({ table: 't', values: ['a', 2, at(12)] });
  const lineage = lineageOf(open.state);
  expect(lineage.fate(0)).toMatchObject({ changes: [0], standing: [0], end: null });
  expect(lineage.fate(0, 0)).toMatchObject(held);
  expect([[...lineage.stops(0).keys()], [...lineage.stops().keys()]]).toEqual([[0], [1]]);
});

/** The result's table, each row with the steps that it is made of. */
async function tableOf(query, events, more) {
  const { lineage, result } = await run(query, events, more);
  expect(
    result.changelog.map((_, change) => lineage.ofChange(change).doubt).filter(Boolean),
  ).toEqual([]);
  return result.table
    .rows()
    .map(({ values, change }) => `${values}: ${lineage.ofTableRow(change).steps}`)
    .sort();
}

const MINI_BATCH = `SET 'table.exec.mini-batch.enabled' = 'true'; SET 'table.exec.mini-batch.size' = '3';
  SET 'table.exec.mini-batch.allow-latency' = '1 h';`;
const RETRACTING = SCHEMA.replace('SECOND);', "SECOND) WITH ('changelog.mode' = 'retract');");

test.concurrent.for([
  ['a delete leaves a sum', 'SELECT SUM(v) FROM t', 't:a1 t:b1 t:c4 -t:a1', ['5: 1,2'], RETRACTING],
  ['equal rows are told apart', 'SELECT v FROM t', 't:a1 t:b1 -t:a1', ['1: 1'], RETRACTING],
  [
    'a partner is taken back',
    'SELECT u.v, t.v FROM u LEFT JOIN t ON t.k = u.k',
    'u:a1 t:a2 t:a3 u:b4 t:b5 -t:a2 -t:b5',
    ['1,3: 0,2', '4,: 3'],
    RETRACTING,
  ],
  ['a sum expires', `${TTL} SELECT SUM(v) FROM t`, 't:a1 t:a2 ~t:a4 t:a8', ['12: 3,4', '3: 0,1']],
  [
    'an equal row expired',
    `${TTL} SELECT t.v, u.v FROM t JOIN u ON t.k = u.k`,
    'u:a1 ~u:a1 t:a2',
    ['2,1: 2,3'],
  ],
  ['a first row expires', `${TTL} ${top('pt', 'n = 1')}`, 't:a1 t:a1 ~t:a1', ['a,1: 0', 'a,1: 3']],
  [
    'a top-N expires',
    `${TTL} ${top('v DESC', 'n <= 2')}`,
    't:a5 t:a4 ~t:a4',
    ['a,4: 1', 'a,4: 3', 'a,5: 0'],
  ],
  [
    'a running sum expires',
    `${TTL} SELECT SUM(v) OVER (ORDER BY pt) FROM t`,
    't:a1 t:a2 ~t:a4',
    ['1: 0', '3: 0,1', '4: 3'],
  ],
  [
    'windows go by the clock',
    "SELECT SUM(v) FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(pt), INTERVAL '1' HOUR)) GROUP BY window_start, window_end",
    't:a1 t:a2 ~t:a4 ~t:a8',
    ['3: 0,1', '4: 3'],
  ],
  ['an upsert replaces its key', 'SELECT SUM(v) FROM r', 'r:a1 r:b2 r:a4 r:c1 -r:c1', ['6: 1,2']],
  [
    'an OVER in another order is corrected',
    'SELECT v, SUM(v) OVER (ORDER BY v) FROM t',
    't:a5 t:a1 t:a3',
    ['1,1: 1', '3,4: 1,2', '5,9: 0,1,2'],
    SCHEMA,
    /time attribute/,
  ],
  [
    'mini-batch sums in two phases',
    `${MINI_BATCH} SELECT k, SUM(v) FROM t GROUP BY k`,
    't:a1 t:b2 t:a3 t:a4 t:b1',
    ['a,8: 0,2,3', 'b,3: 1,4'],
  ],
  [
    'mini-batch joins',
    `${MINI_BATCH} SELECT t.v, u.v FROM t LEFT JOIN u ON t.k = u.k`,
    't:a1 t:b2 t:a1 u:a4 t:a3',
    ['1,4: 0,3', '1,4: 2,3', '2,: 1', '3,4: 3,4'],
  ],
  [
    'mini-batch counts distinct values in three phases',
    `${MINI_BATCH} SET 'table.optimizer.distinct-agg.split.enabled' = 'true'; SELECT k, COUNT(DISTINCT v) FROM t GROUP BY k`,
    't:a1 t:b2 t:a3 t:a4 t:b1',
    ['a,3: 0,2,3', 'b,2: 1,4'],
  ],
  [
    'three tables are joined at once',
    `SET 'table.optimizer.multi-join.enabled' = 'true';
    SELECT t.v, u.v, r.v FROM t LEFT JOIN u ON t.k = u.k LEFT JOIN r ON t.k = r.k`,
    't:a1 t:a1 u:a2 t:b1 r:a3 r:a4',
    ['1,,: 3', '1,2,4: 0,2,5', '1,2,4: 1,2,5'],
  ],
  [
    'a sink has another key than its query',
    `CREATE TABLE sizes (n BIGINT PRIMARY KEY NOT ENFORCED, k STRING) WITH ('changelog.mode' = 'upsert');
    INSERT INTO sizes SELECT COUNT(*), k FROM t GROUP BY k ON CONFLICT DO DEDUPLICATE`,
    't:a1 t:b1 t:b1',
    ['1,a: 0', '2,b: 1,2'],
  ],
  ['mini-batch windows', `${MINI_BATCH} ${SUMS}`, 't:a1@01 t:a2@12 t:a4@13', ['1: 0', '6: 1,2']],
  [
    'a window reads a window',
    `CREATE VIEW w AS SELECT k, window_time AS ts, SUM(v) AS v FROM ${TUMBLE()} GROUP BY k, window_start, window_end, window_time;
    SELECT SUM(v) FROM TABLE(TUMBLE(TABLE w, DESCRIPTOR(ts), INTERVAL '20' SECOND)) GROUP BY window_start, window_end`,
    't:a1@01 t:b2@12 t:a4@25',
    ['3: 0,1', '4: 2'],
  ],
])('lineage stays exact where %s', async ([, query, events, rows, schema = SCHEMA, refusal]) => {
  await unlessLacked({ '1.20': refusal }, async () =>
    expect(await tableOf(query, events, { schema })).toEqual(rows),
  );
});

const KEYED = `CREATE TABLE sums (k STRING PRIMARY KEY NOT ENFORCED, total INT) WITH ('changelog.mode' = 'upsert');`;

test.concurrent.for([
  [
    'its group expired, and the sink was overwritten',
    `${TTL} ${KEYED} INSERT INTO sums SELECT k, SUM(v) FROM t GROUP BY k`,
    't:a1 t:b2 ~t:a4',
    [[0, 'expired', 'The result for `k` = a outlived']],
  ],
  [
    'a row with its key came to the sink',
    `${KEYED} INSERT INTO sums SELECT k, v FROM t ON CONFLICT DO DEDUPLICATE`,
    't:a1 t:a2',
    [[0, 'superseded', 'ow 2 of t']],
  ],
  [
    'it was deleted',
    'SELECT SUM(v) FROM t',
    't:a1 t:b2 -t:a1',
    [[0, 'superseded', 'Row 3 of t deleted it.']],
    RETRACTING,
  ],
  [
    'its group no longer passes',
    'SELECT k FROM t GROUP BY k HAVING SUM(v) < 3',
    't:a1 t:a2',
    [
      [0, 'filtered', '`SUM(v)` is 3'],
      [1, 'filtered', '`SUM(v)` is 3'],
    ],
  ],
  [
    'its partner was deleted',
    'SELECT t.v, u.v FROM t JOIN u ON t.k = u.k',
    'u:a1 t:a2 -t:a2',
    [
      [0, 'superseded', 'was later taken back'],
      [1, 'superseded', 'Row 2 of t deleted it.'],
    ],
    RETRACTING,
  ],
])('an event is left out where %s', async ([, query, events, expected, schema = SCHEMA]) => {
  const { lineage } = await run(query, events, { schema });
  const leftOut = [...lineage.leftOut()];
  expect(leftOut.map(([step, { reason, message }]) => [step, reason, message])).toEqual(
    expected.map(([step, reason, words]) => [step, reason, expect.stringContaining(words)]),
  );
  for (const [step, end] of leftOut) expect(lineage.fate(step).ends).toContainEqual(end);
});

test('a change that was delivered twice is not said to lack the partner that its twin has', async () => {
  const created = JSON.stringify({ before: null, after: { id: 1, k: 'a' }, op: 'c' });
  const { lineage } = await recordedRun({
    schema: `${table('u')} CREATE TABLE orders (id INT PRIMARY KEY NOT ENFORCED, k STRING)
      WITH ('connector' = 'kafka', 'format' = 'debezium-json');`,
    query: 'SELECT id, v FROM orders JOIN u ON orders.k = u.k',
    messages: { orders: `${created}\n${created}` },
    data: { u: `_order,k,v,ts\n9,a,2,${at(0)}` },
  });
  expect([...lineage.leftOut().values()]).toMatchObject([
    { reason: 'superseded', message: expect.stringContaining('It equals row 1 of orders') },
  ]);
});

test('a sink’s rows have the table’s names and go by its key, whatever the query calls them', async () => {
  const { run: state, result } = await run(
    `${KEYED} INSERT INTO sums SELECT UPPER(k), SUM(v + 1) FROM t GROUP BY UPPER(k)`,
    't:a1 t:b2 t:a4',
  );
  const recording = recordingOf(state);
  const [sum, sink] = ['aggregate', 'sink'].map((kind) =>
    recording.operators.find((it) => it.kind === kind),
  );
  expect(sum.keys).toEqual(['UPPER(k)']);
  expect(recording.state(sum.id).sections[0].columns[0].name).toBe('SUM(v + 1)');
  expect(sink.columns.map(({ name }) => name)).toEqual(['k', 'total']);
  expect(recording.table(sink.id)).toEqual(result.table.rows());
});

test('a row is followed through an INSERT, both ways', async () => {
  const { run: state, lineage } = await run(
    `CREATE TABLE big (k STRING, v INT); INSERT INTO big SELECT k, v FROM t WHERE v > 1;
    SELECT SUM(v) FROM big WHERE k = 'a'`,
    't:a1 t:a2 t:b3 t:a4',
  );
  const [{ job }] = state.upstream;
  const { steps, earlier, exact } = lineage.ofChange(2);
  expect({ steps, exact, earlier: earlier.map(({ step }) => step) }).toEqual({
    steps: [0, 2],
    exact: true,
    earlier: [1, 3],
  });
  const fates = [0, 2, 3].map((step) => lineage.fate(step, undefined, job));
  expect(fates).toMatchObject([
    { end: { job, message: expect.stringContaining('`v > 1`') } },
    { end: { job: state.trace.job, message: expect.stringContaining("`k = 'a'`") } },
    { changes: [2] },
  ]);
});

test('a lookup join’s row has the looked-up row too, if that was sent', async () => {
  const open = await openRun({
    schema: `${table('t')} CREATE TABLE r (k STRING PRIMARY KEY NOT ENFORCED, v DECIMAL(4, 2))
      WITH ('connector' = 'jdbc', 'url' = 'jdbc:postgresql://127.0.0.1:9/x', 'table-name' = 'r');`,
    query: 'SELECT t.v, r.v FROM t JOIN r FOR SYSTEM_TIME AS OF t.pt ON t.k = r.k',
    data: { t: `k,v,ts\na,1,${at(1)}`, r: 'k,v' },
  });
  onTestFinished(open.close);
  await open.send({ table: 'r', values: ['a', 7] });
  await open.send({ table: 't', values: ['a', 2, at(3)] });
  const lineage = lineageOf(open.state);
  expect(lineage.fate(0).end).toMatchObject({ reason: 'no-match' });
  expect(lineage.fate(1, 1).end).toMatchObject({ reason: 'no-match' });
  expect(lineage.ofChange(0)).toEqual({ steps: [1, 2], exact: true });
});

test('where mini-batch hides what was taken back, lineage says that it is not exact', async () => {
  const { lineage, result } = await run(`${MINI_BATCH} SELECT SUM(v) FROM t`, 't:a1 t:b2 -t:a1', {
    schema: RETRACTING,
  });
  expect(lineage.ofChange(result.changelog.length - 1)).toMatchObject({
    exact: false,
    doubt: expect.stringContaining('Mini-batch'),
  });
});

test('a left row that lost its partner to the TTL says so, though it came out', async () => {
  const { lineage } = await run(
    `${TTL} SELECT t.v, u.v FROM t LEFT JOIN u ON t.k = u.k`,
    'u:a1 ~t:a2',
  );
  expect(lineage.fate(2)).toMatchObject({
    changes: [0],
    end: null,
    ends: [{ reason: 'no-match', related: [0] }],
  });
});

test('a row in a partial match is held, until the match fails', async () => {
  const { lineage } = await run(
    'SELECT * FROM t MATCH_RECOGNIZE (ORDER BY ts MEASURES B.v AS v PATTERN (A B) DEFINE A AS v = 1, B AS v = 2)',
    't:a1@01 t:a3@05 t:a3@09',
  );
  expect([0, 1, 2].map((step) => lineage.fate(0, step).end)).toMatchObject([
    { reason: 'held', message: expect.stringContaining('watermark') },
    { reason: 'held', message: expect.stringContaining('partial match') },
    { reason: 'no-match', step: 2 },
  ]);
});

test.concurrent.for([
  ['SELECT SUM(v) FROM t', 'accumulators', [[0, 1, 2, 3]]],
  ['SELECT t.v FROM t JOIN u ON t.k = u.k', 'left', [[0], [1], [2], [3]]],
  [SUMS.replace('TUMBLE', 'SESSION').replace("'10'", "'5'"), 'accumulators', [[2, 3]]],
  [
    SUMS.replace('TUMBLE', 'CUMULATE').replace("'10' SECOND", "'5' SECOND, INTERVAL '1' MINUTE"),
    'accumulators',
    [[0, 1], [2]],
  ],
])('an entry of state is made of the events in it: %s', async ([query, role, expected]) => {
  const { run: state, lineage } = await run(query, 't:a1@01 t:a2@06 t:a3@14 t:a4@14');
  const recording = recordingOf(state);
  const found = recording.operators.flatMap(({ id }) => {
    const { entries, sections } = recording.state(id, 3);
    return entries
      .filter(({ section }) => sections[section].role === role)
      .map((entry) => lineage.ofEntry(id, entry, sections[entry.section], 3).steps);
  });
  expect(found.sort()).toEqual(expected);
});
