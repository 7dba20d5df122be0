import fc from 'fast-check';

// Seeded fiddles: a chain of CTEs over three small tables. Every stream has a key, a value and perhaps
// an event time, so any stage can follow any other. A computed column gets a name of its own, and each
// table is read once, so that even an untraced run has one possible changelog.

const TABLES = ['a', 'b', 'c'];
const seconds = (count) => `INTERVAL '${count}' SECOND`;
const list = (...columns) => columns.filter(Boolean).join(', ');

function windowed(call) {
  return {
    needsTime: true,
    make: ({ name, k, v, ts }, { n, id }) => ({
      sql: `SELECT ${k}, SUM(${v}) AS v${id}, window_time AS ts${id}
        FROM TABLE(${call(`TABLE ${name}`, `DESCRIPTOR(${ts})`, n + 3, k)})
        GROUP BY ${k}, window_start, window_end, window_time`,
      v: `v${id}`,
      ts: `ts${id}`,
    }),
  };
}

function joined(type) {
  return {
    binary: true,
    make: ({ name, k, v }, { id, other }) => ({
      sql: `SELECT ${k}, COALESCE(${v}, 0) * 10 + COALESCE(${other.v}, 0) AS v${id}
        FROM ${name} ${type} JOIN ${other.name} ON ${k} = ${other.k}`,
      v: `v${id}`,
      ts: null,
    }),
  };
}

/** `make` gives the stage's query, and what it changes of its input's column names. */
const STAGES = {
  filter: {
    make: ({ name, k, v, ts }, { n }) => ({
      sql: `SELECT ${list(k, v, ts)} FROM ${name} WHERE ${v} > ${n}`,
    }),
  },
  project: {
    make: ({ name, k, v, ts }, { n, id }) => ({
      sql: `SELECT ${list(k, `${v} + ${n + 1} AS v${id}`, ts)} FROM ${name}`,
      v: `v${id}`,
    }),
  },
  union: {
    binary: true,
    make: ({ name, k, v, ts }, { other }) => ({
      sql: `SELECT ${list(k, v, ts)} FROM ${name}
        UNION ALL SELECT ${list(other.k, other.v, ts && other.ts)} FROM ${other.name}`,
    }),
  },
  unnest: {
    make: ({ name, k, v, ts }, { id }) => ({
      sql: `SELECT ${list(k, `v${id}`, ts)} FROM ${name}
        CROSS JOIN UNNEST(ARRAY[COALESCE(${v}, 0), 1]) AS parts (v${id})`,
      v: `v${id}`,
    }),
  },
  join: joined('INNER'),
  'left-join': joined('LEFT'),
  'full-join': joined('FULL'),
  'semi-join': {
    binary: true,
    make: ({ name, k, v }, { other }) => ({
      sql: `SELECT ${k}, ${v} FROM ${name} WHERE ${k} IN (SELECT ${other.k} FROM ${other.name})`,
      ts: null,
    }),
  },
  'interval-join': {
    binary: true,
    needsTime: true,
    make: ({ name, k, v, ts }, { n, id, other }) => ({
      sql: `SELECT ${k}, ${v} * 10 + ${other.v} AS v${id}, ${ts} FROM ${name} JOIN ${other.name}
        ON ${k} = ${other.k} AND ${other.ts} BETWEEN ${ts} - ${seconds(n + 2)} AND ${ts}`,
      v: `v${id}`,
    }),
  },
  aggregate: {
    make: ({ name, k, v }, { id }) => ({
      sql: `SELECT ${k}, SUM(${v}) AS v${id} FROM ${name} GROUP BY ${k}`,
      v: `v${id}`,
      ts: null,
    }),
  },
  tumble: windowed((table, time, size) => `TUMBLE(${table}, ${time}, ${seconds(size)})`),
  hop: windowed(
    (table, time, size) => `HOP(${table}, ${time}, ${seconds(size)}, ${seconds(size * 2)})`,
  ),
  session: windowed(
    (table, time, gap, k) => `SESSION(${table} PARTITION BY ${k}, ${time}, ${seconds(gap)})`,
  ),
  over: {
    needsTime: true,
    make: ({ name, k, v, ts }, { n, id }) => ({
      sql: `SELECT ${k}, SUM(${v}) OVER (PARTITION BY ${k} ORDER BY ${ts}
        RANGE BETWEEN ${seconds(n + 2)} PRECEDING AND CURRENT ROW) AS v${id}, ${ts} FROM ${name}`,
      v: `v${id}`,
    }),
  },
  'top-n': {
    make: ({ name, k, v }, { id }) => ({
      sql: `SELECT ${k}, ${v} FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY ${k} ORDER BY ${v} DESC)
        AS place${id} FROM ${name}) WHERE place${id} <= 2`,
      ts: null,
    }),
  },
  deduplicate: {
    needsTime: true,
    make: ({ name, k, v, ts }, { id }) => ({
      sql: `SELECT ${k}, ${v} FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY ${k} ORDER BY ${ts} DESC)
        AS place${id} FROM ${name}) WHERE place${id} = 1`,
      ts: null,
    }),
  },
  pattern: {
    needsTime: true,
    make: ({ name, k, v, ts }, { id }) => ({
      sql: `SELECT ${k}, v${id}, ts${id} FROM ${name} MATCH_RECOGNIZE (PARTITION BY ${k} ORDER BY ${ts}
        MEASURES Y.${v} - X.${v} AS v${id}, MATCH_ROWTIME() AS ts${id} AFTER MATCH SKIP PAST LAST ROW
        PATTERN (X Y) DEFINE Y AS Y.${v} > X.${v})`,
      v: `v${id}`,
      ts: `ts${id}`,
    }),
  },
};

export const STAGE_KINDS = Object.keys(STAGES);

const streamOf = (table) => ({ name: table, k: `k${table}`, v: `v${table}`, ts: `ts${table}` });

/** Leaves out a stage that cannot follow those before it. */
function chain(choices) {
  const unread = TABLES.map(streamOf);
  let stream = unread.shift();
  const stages = [];
  for (const { kind, n } of choices) {
    const { make, binary, needsTime } = STAGES[kind];
    if ((binary && unread.length === 0) || (needsTime && !stream.ts)) continue;
    const id = stages.length + 1;
    const other = binary ? unread.shift() : undefined;
    const { sql, ...changed } = make(stream, { n, id, other });
    const inputs = [stream.name, ...(other ? [other.name] : [])];
    stream = { ...stream, ...changed, name: `s${id}` };
    stages.push({ name: stream.name, kind, n, inputs, sql });
  }
  return stages;
}

/** Time mostly goes on, but a row may lag by more than the watermark does. */
const rows = fc
  .array(
    fc.record({
      k: fc.constantFrom('x', 'y', 'z'),
      v: fc.option(fc.integer({ min: 0, max: 9 }), { freq: 8 }),
      gap: fc.integer({ min: 1, max: 3 }),
      lag: fc.constantFrom(0, 0, 0, 0, 2, 9),
    }),
    { minLength: 4, maxLength: 12, size: 'max' },
  )
  .map((drawn) => {
    let now = Date.UTC(2024, 0, 1, 10);
    return drawn.map(({ k, v, gap, lag }, index) => {
      now += gap * 1000;
      return { k, v, time: now - lag * 1000 + index };
    });
  });

function csvOf(table, data) {
  const { k, v, ts } = streamOf(table);
  const text = (time) => new Date(time).toISOString().replace('T', ' ').replace('Z', '');
  return [
    `${k},${v},${ts}`,
    ...data.map((row) => `${row.k},${row.v ?? ''},${text(row.time)}`),
  ].join('\n');
}

// A trace takes windows in one phase, which fires those that close together in another order.
const SCHEMA = [
  `SET 'table.optimizer.agg-phase-strategy' = 'ONE_PHASE'`,
  ...TABLES.map(streamOf).map(
    ({ name, k, v, ts }) => `CREATE TABLE ${name} (${k} STRING, ${v} INT, ${ts} TIMESTAMP(3),
      WATERMARK FOR ${ts} AS ${ts} - ${seconds(2)})`,
  ),
].join(';\n');

/** `{fiddle, stages, tables}`, where the first stage is of this kind. `tables` has each one's rows. */
export function generatedFiddle(first, mostStages = 3) {
  const stage = (kind) => fc.record({ kind, n: fc.integer({ min: 0, max: 4 }) });
  const others = { minLength: mostStages - 1, maxLength: mostStages - 1 };
  return fc
    .record({
      head: stage(fc.constant(first)),
      tail: fc.array(stage(fc.constantFrom(...STAGE_KINDS)), others),
      tables: fc.record(Object.fromEntries(TABLES.map((table) => [table, rows]))),
    })
    .map(({ head, tail, tables }) => {
      const stages = chain([head, ...tail]);
      const ctes = stages.map(({ name, sql }) => `${name} AS (\n  ${sql}\n)`).join(', ');
      const data = Object.fromEntries(TABLES.map((it) => [it, csvOf(it, tables[it])]));
      const query = `WITH ${ctes}\nSELECT * FROM ${stages.at(-1).name}`;
      return { fiddle: { schema: SCHEMA, query, data }, stages, tables };
    });
}
