import { expect } from 'vitest';
import { at, recordedRun } from './recorded-run.fixture';

/*
 * Random queries, each with a plain evaluator of its own that carries, with every row, the events
 * that it is made of. A relation's rows are {k, v, from}; a stream's also have a time.
 */

const DELAY = 3;
const table = (name, more = '') => `CREATE TABLE ${name} (k STRING, v INT, xs ARRAY<INT>,
  ts TIMESTAMP(3), ${more} WATERMARK FOR ts AS ts - INTERVAL '${DELAY}' SECOND);`;
const SCHEMA = table('t') + table('u') + table('r', 'PRIMARY KEY (k) NOT ENFORCED,');
const seconds = (count) => `INTERVAL '${count}' SECOND`;

function chance(seed) {
  let state = seed * 2654435761 + 1;
  const below = (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  return { below, pick: (items) => items[below(items.length)] };
}

/** Few keys and values, so that rows are often equal. With `late`, some come behind the watermark. */
function events({ below, pick }, tables, late) {
  const used = new Set();
  let latest = 20;
  const highest = {};
  return Array.from({ length: 10 + below(10) }, (_, step) => {
    const name = pick(tables);
    let time = late && below(5) === 0 ? latest - 3 - below(9) : latest - 2 + below(6);
    while (used.has(time)) time++;
    used.add(time);
    const watermark = (highest[name] ?? -Infinity) - DELAY;
    highest[name] = Math.max(highest[name] ?? 0, time);
    latest = Math.max(latest, time);
    const k = name === 'r' || below(8) > 0 ? pick(['a', 'a', 'b', 'c']) : null;
    const xs = Array.from({ length: below(3) }, () => 1 + below(2));
    return { table: name, k, v: 1 + below(4), xs, time, watermark, from: [step] };
  });
}

function dataOf(all) {
  const lines = (name) =>
    all
      .filter((event) => event.table === name)
      .map(({ k, v, xs, time, from }) => `${from[0] + 1},${k ?? ''},${v},"[${xs}]",${at(time)}`);
  const csv = (name) => [name, ['_order,k,v,xs,ts', ...lines(name)].join('\n')];
  return Object.fromEntries(['t', 'u', 'r'].map(csv));
}

const sum = (rows) => rows.reduce((total, { v }) => total + v, 0);
const made = (k, v, rows) => ({ k, v, from: rows.flatMap(({ from }) => from) });
const byTime = (rows) => rows.toSorted((a, b) => a.time - b.time);
const onTime = (rows) => rows.filter(({ time, watermark }) => time > watermark);
const sameKey = (a, b) => a.k !== null && a.k === b.k;
const groups = (rows, keyOf = ({ k }) => k) =>
  [...new Set(rows.map(keyOf))].map((key) => rows.filter((row) => keyOf(row) === key));
const perKey = (rows, each) => groups(rows).flatMap(each);

function stream(random, name, all) {
  const rows = all.filter((event) => event.table === name);
  const least = 1 + random.below(2);
  return random.pick([
    { sql: `SELECT k, v, ts FROM ${name}`, rows },
    {
      sql: `SELECT k, v + 1 AS v, ts FROM ${name} WHERE v > ${least} AND k <> 'c'`,
      rows: rows
        .filter(({ k, v }) => v > least && k !== null && k !== 'c')
        .map((row) => ({ ...row, v: row.v + 1 })),
    },
  ]);
}

const windowed = (call, from, ...lengths) =>
  `TABLE(${call}(TABLE ${from}, DESCRIPTOR(ts), ${lengths.map(seconds).join(', ')}))`;

/** Each row once for each of its windows that was still open when it came. */
function inWindows(rows, slide, size, cumulates = false) {
  return rows.flatMap((row) => {
    const first = Math.floor(row.time / slide) * slide + slide;
    const last = cumulates ? Math.floor(row.time / size) * size + size : first + size - slide;
    const ends = Array.from({ length: (last - first) / slide + 1 }, (_, n) => first + n * slide);
    return ends.filter((end) => end > row.watermark).map((end) => ({ ...row, end }));
  });
}
const perWindow = (rows) => groups(rows, ({ k, end }) => `${k} ${end}`);

function windowSum(from, slide, size, cumulates) {
  return (s) => [
    `SELECT k, SUM(v) AS v FROM ${from} GROUP BY k, window_start, window_end`,
    perWindow(inWindows(s, slide, size, cumulates)).map((rows) => made(rows[0].k, sum(rows), rows)),
  ];
}

function over(call, frame, frameOf, valueOf = sum) {
  return (s) => [
    `SELECT k, ${call} OVER (PARTITION BY k ORDER BY ts ${frame}) AS v FROM s`,
    perKey(byTime(s), (rows) =>
      rows.map((row, n) =>
        made(
          row.k,
          valueOf(frameOf(rows.slice(0, n + 1), row)),
          frameOf(rows.slice(0, n + 1), row),
        ),
      ),
    ),
  ];
}

const ranked = (from, by, order, most, v = 'v') =>
  `SELECT k, CAST(${v} AS INT) AS v FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY ${by} ORDER BY ${order}) AS n FROM ${from})
   WHERE n ${most === 1 ? '=' : '<='} ${most}`;
const highestFirst = (rows) => rows.toSorted((a, b) => b.v - a.v);

function paired(type, left, right, meet) {
  const pairs = left.flatMap((l) =>
    right.filter((r) => meet(l, r)).map((r) => made(l.k, l.v * 10 + r.v, [l, r])),
  );
  const lonelyLeft = left
    .filter((l) => !right.some((r) => meet(l, r)))
    .map((l) => made(l.k, l.v * 10, [l]));
  const lonelyRight = right
    .filter((r) => !left.some((l) => meet(l, r)))
    .map((r) => made(r.k, r.v, [r]));
  return [
    ...pairs,
    ...(['LEFT', 'FULL'].includes(type) ? lonelyLeft : []),
    ...(['RIGHT', 'FULL'].includes(type) ? lonelyRight : []),
  ];
}
const PAIR = 'SELECT COALESCE(a.k, b.k) AS k, COALESCE(a.v, 0) * 10 + COALESCE(b.v, 0) AS v';
const JOINS = ['INNER', 'LEFT', 'RIGHT', 'FULL'];

/** A semi join's row is made of the left row and of the partners that it had when it came out. */
function semi(s, z, meet) {
  return s.flatMap((l) => {
    const partners = z.filter((r) => meet(l, r));
    const before = partners.filter(({ from }) => from[0] < l.from[0]);
    return partners.length === 0
      ? []
      : [made(l.k, l.v, [l, ...(before.length > 0 ? before : [partners[0]])])];
  });
}

/** Each gives SQL over the streams `s` and `z`, and its rows. These take late rows too. */
const OF_ONE = {
  filter: (s) => ['SELECT k, v FROM s WHERE MOD(v, 2) = 0', s.filter(({ v }) => v % 2 === 0)],
  unnest: (_, { all }) => [
    'SELECT k, x AS v FROM t CROSS JOIN UNNEST(xs) AS e (x)',
    all.flatMap((row) => row.xs.map((v) => ({ ...row, v }))),
  ],
  distinct: (s) => [
    'SELECT DISTINCT k, v FROM s',
    groups(s, ({ k, v }) => `${k} ${v}`).map(([first]) => first),
  ],
  'grouping sets': (s) => [
    'SELECT k, SUM(v) AS v FROM s GROUP BY GROUPING SETS ((k), ())',
    [
      ...groups(s).map((rows) => made(rows[0].k, sum(rows), rows)),
      ...(s.length > 0 ? [made(null, sum(s), s)] : []),
    ],
  ],
  tumble: windowSum(windowed('TUMBLE', 's', 10), 10, 10),
  hop: windowSum(windowed('HOP', 's', 5, 15), 5, 15),
  cumulate: windowSum(windowed('CUMULATE', 's', 5, 20), 5, 20, true),
  'older hop': (s) => [
    `SELECT k, SUM(v) AS v FROM s GROUP BY k, HOP(ts, ${seconds(5)}, ${seconds(10)})`,
    windowSum('', 5, 10)(s)[1],
  ],
  'window top-N': (s) => [
    ranked(windowed('HOP', 's', 5, 10), 'k, window_start, window_end', 'v DESC', 2),
    perWindow(inWindows(s, 5, 10)).flatMap((rows) => highestFirst(rows).slice(0, 2)),
  ],
  'window deduplication': (s) => [
    ranked(windowed('TUMBLE', 's', 10), 'k, window_start, window_end', 'ts DESC', 1),
    perWindow(inWindows(s, 10, 10)).map((rows) => byTime(rows).at(-1)),
  ],
  'top-N': (s) => [
    ranked('s', 'k', 'v DESC', 2),
    perKey(s, (rows) => highestFirst(rows).slice(0, 2)),
  ],
  'top-N with its rank': (s) => [
    ranked('s', 'k', 'v DESC', 3, 'v * 10 + n'),
    perKey(s, (rows) =>
      highestFirst(rows)
        .slice(0, 3)
        .map((row, n) => ({ ...row, v: row.v * 10 + n + 1 })),
    ),
  ],
  limit: (s) => ['SELECT k, v FROM s ORDER BY v DESC LIMIT 4', highestFirst(s).slice(0, 4)],
  'keep last': (s) => [
    ranked('s', 'k', 'ts DESC', 1),
    groups(s).map((rows) => byTime(rows).at(-1)),
  ],
  'running sum': (s) => over('SUM(v)', '', (rows) => rows)(onTime(s)),
  pattern: (s) => [
    `SELECT k, v FROM s MATCH_RECOGNIZE (PARTITION BY k ORDER BY ts MEASURES SUM(A.v) + B.v AS v
      AFTER MATCH SKIP PAST LAST ROW PATTERN (A+ B) DEFINE A AS v <= 3, B AS v > 3)`,
    perKey(byTime(onTime(s)), (rows) => {
      let run = [];
      return rows.flatMap((row) => {
        const match = [...run, row];
        run = row.v > 3 ? [] : match;
        return row.v > 3 && match.length > 1 ? [made(row.k, sum(match), match)] : [];
      });
    }),
  ],
};

const OF_ONE_ON_TIME = {
  session: (s) => [
    `SELECT k, SUM(v) AS v FROM TABLE(SESSION(TABLE s PARTITION BY k, DESCRIPTOR(ts), ${seconds(4)}))
      GROUP BY k, window_start, window_end`,
    perKey(byTime(s), (rows) => {
      const sessions = [];
      for (const row of rows) {
        if (row.time - sessions.at(-1)?.at(-1).time <= 4) sessions.at(-1).push(row);
        else sessions.push([row]);
      }
      return sessions.map((members) => made(members[0].k, sum(members), members));
    }),
  ],
  'keep first': (s) => [ranked('s', 'k', 'ts', 1), groups(s).map((rows) => byTime(rows)[0])],
  'OVER rows': over('SUM(v)', 'ROWS BETWEEN 2 PRECEDING AND CURRENT ROW', (rows) => rows.slice(-3)),
  'OVER range': over(
    'SUM(v)',
    `RANGE BETWEEN ${seconds(6)} PRECEDING AND CURRENT ROW`,
    (rows, { time }) => rows.filter((row) => row.time >= time - 6),
  ),
  lag: over('v + LAG(v, 2, 0)', '', (rows) =>
    rows.slice(-3).filter((_, n, last) => n === last.length - 1 || (n === 0 && last.length === 3)),
  ),
};

const OF_TWO = {
  union: (s, { z }) => ['SELECT k, v FROM s UNION ALL SELECT k, v FROM z', [...s, ...z]],
  ...Object.fromEntries(
    JOINS.map((type) => [
      `${type} join`,
      (s, { z }) => [
        `${PAIR} FROM s AS a ${type} JOIN z AS b ON a.k = b.k AND a.v <= b.v`,
        paired(type, s, z, (l, r) => sameKey(l, r) && l.v <= r.v),
      ],
    ]),
  ),
  'self-join': (s) => [
    `${PAIR} FROM s AS a JOIN s AS b ON a.k = b.k`,
    paired('INNER', s, s, sameKey),
  ],
  'semi join': (s, { z }) => [
    'SELECT k, v FROM s WHERE k IN (SELECT k FROM z)',
    semi(s, z, sameKey),
  ],
  'semi join on a condition': (s, { z }) => [
    'SELECT k, v FROM s WHERE EXISTS (SELECT * FROM z WHERE z.k = s.k AND z.v > s.v)',
    semi(s, z, (l, r) => sameKey(l, r) && r.v > l.v),
  ],
  'anti join': (s, { z }) => [
    'SELECT k, v FROM s WHERE NOT EXISTS (SELECT * FROM z WHERE z.k = s.k AND z.v > s.v)',
    s.filter((l) => !z.some((r) => sameKey(l, r) && r.v > l.v)),
  ],
  'interval join': (s, { z, type }) => [
    `${PAIR} FROM s AS a ${type} JOIN z AS b ON a.k = b.k AND b.ts BETWEEN a.ts - ${seconds(3)} AND a.ts + ${seconds(6)}`,
    paired(type, s, z, (l, r) => sameKey(l, r) && r.time >= l.time - 3 && r.time <= l.time + 6),
  ],
  'window join': (s, { z, type }) => [
    `${PAIR} FROM (SELECT * FROM ${windowed('TUMBLE', 's', 10)}) AS a ${type} JOIN (SELECT * FROM ${windowed('TUMBLE', 'z', 10)}) AS b
      ON a.k = b.k AND a.window_start = b.window_start AND a.window_end = b.window_end`,
    paired(
      type,
      inWindows(s, 10, 10),
      inWindows(z, 10, 10),
      (l, r) => sameKey(l, r) && l.end === r.end,
    ),
  ],
};

function temporalJoin(s, { all, type }) {
  const versions = byTime(all.filter((event) => event.table === 'r'));
  const outer = type === 'INNER' ? 'INNER' : 'LEFT';
  const valid = (l) => versions.findLast((r) => sameKey(l, r) && r.time <= l.time);
  return [
    `${PAIR} FROM s AS a ${outer} JOIN r FOR SYSTEM_TIME AS OF a.ts AS b ON a.k = b.k`,
    paired(outer, s, versions, (l, r) => valid(l) === r),
  ];
}

const totals = (rows) => groups(rows).map((members) => made(members[0].k, sum(members), members));
const TOTALS = 'SELECT k, SUM(v) AS v FROM q GROUP BY k';

/** What may follow, over the relation `q`, whether that only grows or is updated. */
const TAILS = [
  (q) => ['SELECT * FROM q', q],
  (q) => ['SELECT * FROM q', q],
  (q) => [TOTALS, totals(q)],
  (q) => [`${TOTALS} HAVING SUM(v) > 5`, totals(q).filter(({ v }) => v > 5)],
  (q) => [
    `${PAIR} FROM q AS a LEFT JOIN (${TOTALS}) AS b ON a.k = b.k`,
    paired('LEFT', q, totals(q), sameKey),
  ],
  (q) => [
    `SELECT k, v FROM (${TOTALS}) WHERE k IS NOT NULL ORDER BY v DESC, k LIMIT 2`,
    totals(q)
      .filter(({ k }) => k !== null)
      .sort((a, b) => b.v - a.v || a.k.localeCompare(b.k))
      .slice(0, 2),
  ],
];

const SHAPES = [
  ...Object.entries(OF_ONE).map(([name, shape]) => ({ name, shape, tables: ['t'], late: true })),
  ...Object.entries(OF_ONE_ON_TIME).map(([name, shape]) => ({ name, shape, tables: ['t'] })),
  ...Object.entries(OF_TWO).map(([name, shape]) => ({
    name,
    shape,
    tables: name === 'self-join' ? ['t'] : ['t', 'u'],
  })),
  { name: 'temporal join', shape: temporalJoin, tables: ['t', 'r'] },
];

/** The nth case. Each round has every shape once. */
export function generatedCase(seed) {
  const random = chance(seed);
  const { name, shape, tables, late = false } = SHAPES[seed % SHAPES.length];
  const all = events(random, tables, late);
  const [s, z] = ['t', 'u'].map((table) => stream(random, table, all));
  const [sql, rows] = shape(s.rows, { all, z: z.rows, type: random.pick(JOINS) });
  const [query, expected] = random.pick(TAILS)(rows);
  const views = `CREATE VIEW s AS ${s.sql}; CREATE VIEW z AS ${z.sql};\nCREATE VIEW q AS ${sql};`;
  return { name, seed, request: { schema: SCHEMA + views, query, data: dataOf(all) }, expected };
}

export const generatedCases = (from, rounds) =>
  Array.from({ length: rounds * SHAPES.length }, (_, n) => generatedCase(from * SHAPES.length + n));

const line = (k, v, steps) => `${k} ${v}: ${[...new Set(steps)].sort((a, b) => a - b)}`;

/** Lineage is the evaluator's, row for row, and each event's fate is its exact inverse. */
export async function checkLineage({ request, expected }) {
  const { run, lineage, result } = await recordedRun(request);
  const about = JSON.stringify(request);
  const found = result.table
    .rows()
    .map(({ values: [k, v], change }) => line(k, v, lineage.ofTableRow(change).steps));
  expect(found.sort(), about).toEqual(expected.map(({ k, v, from }) => line(k, v, from)).sort());

  const lineages = result.changelog.map((_, change) => lineage.ofChange(change));
  expect(
    lineages.filter(({ exact }) => !exact),
    about,
  ).toEqual([]);
  const [stops, leftOut] = [lineage.stops(), lineage.leftOut()];
  for (const [step, { event }] of run.trace.steps.entries()) {
    if (event !== 'row') continue;
    const { changes, standing, end, exact } = lineage.fate(step);
    expect({ changes, exact, standing: standing.length }, about).toEqual({
      changes: lineages.flatMap(({ steps }, change) => (steps.includes(step) ? [change] : [])),
      exact: true,
      standing: expected.filter(({ from }) => from.includes(step)).length,
    });
    expect(end === null, `step ${step} of ${about}`).toBe(changes.length > 0);
    expect(stops.get(step) ?? null).toEqual(end);
    const adds = run.trace.steps[step].kind.startsWith('+');
    if (adds) expect(leftOut.has(step), `step ${step} of ${about}`).toBe(standing.length === 0);
    expect(end?.reason).not.toBe('held');
  }
}
