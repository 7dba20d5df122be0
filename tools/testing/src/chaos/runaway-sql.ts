import type { Fiddle } from '@streamfiddle/core/fiddles';

export interface Runaway {
  name: string;
  fiddle: Pick<Fiddle, 'query'> & Partial<Fiddle>;
  /** It is only checked, as while someone types. */
  typed?: true;
  /** What its error must say. */
  reason: RegExp;
  /** It takes a few seconds at most when the budgets are small. */
  quick?: true;
}

const range = (count: number): number[] => Array.from({ length: count }, (_, n) => n);

function overOneRow(query: string): Runaway['fiddle'] {
  return {
    schema: 'CREATE TABLE t (n INT, s STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)',
    data: { t: `n,s,ts\n1,${'a'.repeat(60)}!,2024-01-01 10:00:00` },
    query,
  };
}

function overNoise(query: string): Runaway['fiddle'] {
  return {
    schema: `CREATE TABLE noise (s STRING) WITH ('connector' = 'datagen',
      'rows-per-second' = '30000', 'fields.s.length' = '10')`,
    query,
  };
}

const DOUBLING_CTES = `WITH c0 AS (SELECT n FROM t), ${range(20)
  .map((n) => `c${n + 1} AS (SELECT n FROM c${n} UNION ALL SELECT n FROM c${n})`)
  .join(', ')} SELECT n FROM c20`;

const NESTED_CASES = `SELECT ${range(500)
  .map((n) => `CASE WHEN n = ${n} THEN ${n} ELSE`)
  .join(' ')} n${' END'.repeat(500)} FROM t`;

const PIECES = "UNNEST(SPLIT(REPEAT('a,', 2000 * n), ','))";
const BACKTRACKING = "'^(.*a){20}$'";
const PLANNING = /planning|memory/;
const VALUE = /makes a value that needs more than/;

/** SQL that would use up an engine, of each kind that a budget stops. */
export const RUNAWAYS: Runaway[] = [
  {
    name: 'a HOP of a millisecond by a day',
    fiddle: overOneRow(
      "SELECT * FROM TABLE(HOP(TABLE t, DESCRIPTOR(ts), INTERVAL '0.001' SECOND, INTERVAL '1' DAY))",
    ),
    reason: /86,400,000 windows/,
    quick: true,
  },
  {
    name: 'a pattern that backtracks',
    fiddle: overOneRow(`SELECT REGEXP(s, ${BACKTRACKING}) FROM t`),
    reason: /worked on one row/,
    quick: true,
  },
  {
    name: 'a pattern that backtracks in a generator',
    fiddle: overNoise(`SELECT REGEXP(REPEAT('a', 60) || s || '!', ${BACKTRACKING}) FROM noise`),
    reason: /worked on one row/,
  },
  {
    name: 'a constant pattern that backtracks',
    fiddle: { query: `SELECT REGEXP(REPEAT('a', 60) || '!', ${BACKTRACKING})` },
    reason: /planning/,
  },
  {
    name: 'UNNEST after UNNEST',
    fiddle: overOneRow(
      `SELECT c FROM t, ${PIECES} AS x (a), ${PIECES} AS y (b), ${PIECES} AS z (c)
      WHERE a || b || c = s`,
    ),
    reason: /rows of one row/,
  },
  {
    name: 'a huge constant',
    fiddle: { query: "SELECT REPEAT('x', 500000000)" },
    reason: VALUE,
    quick: true,
  },
  {
    name: 'a huge array',
    fiddle: overOneRow("SELECT CARDINALITY(SPLIT(REPEAT('a,', 100000000 * n), ',')) FROM t"),
    reason: VALUE,
    quick: true,
  },
  {
    name: 'a row of many large arrays',
    fiddle: overOneRow(
      `SELECT ${range(20)
        .map((more) => `SPLIT(REPEAT('a,', 1000000 * n + ${more}), ',')`)
        .join(', ')} FROM t`,
    ),
    reason: /filling the engine's memory/,
  },
  {
    name: 'a huge value that TRY_CAST would turn into NULL',
    fiddle: overOneRow('SELECT TRY_CAST(s AS BINARY(400000000)) FROM t'),
    reason: VALUE,
  },
  {
    name: 'a huge replacement',
    fiddle: overOneRow("SELECT REPLACE(REPEAT(s, 400), 'a', REPEAT(s, 400)) FROM t"),
    reason: VALUE,
    quick: true,
  },
  { name: '500 nested CASEs', fiddle: overOneRow(NESTED_CASES), reason: PLANNING },
  { name: 'CTEs that double', fiddle: overOneRow(DOUBLING_CTES), reason: PLANNING },
  {
    name: 'CTEs that double, as they are typed',
    fiddle: overOneRow(DOUBLING_CTES),
    typed: true,
    reason: /the check gave up|memory/,
    quick: true,
  },
  {
    name: 'state that grows under one key',
    fiddle: overNoise(
      "SELECT COUNT(DISTINCT s || REPEAT('x', 4000)) FROM noise HAVING COUNT(*) < 0",
    ),
    reason: /state was filling/,
    quick: true,
  },
  {
    name: 'state that grows by many keys',
    fiddle: overNoise("SELECT 1 FROM noise GROUP BY s || REPEAT('x', 2000) HAVING COUNT(*) < 0"),
    reason: /state was filling/,
  },
];

/** No budget ends this, because Java looks for a text in a loop that calls nothing. */
export const UNSTOPPABLE: Runaway = {
  name: 'a search that only a new engine ends',
  fiddle: overOneRow(
    "SELECT REPLACE(REPEAT('a', 4000000 * n), REPEAT('a', 2000000) || s, '') FROM t",
  ),
  reason: /worked on one row/,
};
