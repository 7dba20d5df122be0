import { CLICKS, type Mistake } from './mistake.fixture';

const PEOPLE = 'CREATE TABLE people (id INT PRIMARY KEY NOT ENFORCED, name STRING);';

/** SQL that is right for another version. */
export const VERSION_MISTAKES: Mistake[] = [
  {
    name: 'window functions without TABLE(…)',
    only: '1.20',
    flink: '1.20',
    schema: CLICKS,
    query: `SELECT COUNT(*) > 0 FROM tumble(TABLE clicks, DESCRIPTOR(ts), INTERVAL '1' DAY) a
      JOIN HOP(TABLE clicks, DESCRIPTOR(ts), INTERVAL '1' DAY, INTERVAL '2' DAY) b ON a.url = b.url`,
    at: 'tumble(TABLE',
    hint: 'Flink 1.20 reads a window function only as FROM TABLE(TUMBLE(…))',
    fixed: "JOIN TABLE(HOP(TABLE clicks, DESCRIPTOR(ts), INTERVAL '1' DAY, INTERVAL '2' DAY)) b",
  },
  {
    name: 'an example in a hint is one that the version takes',
    only: '1.20',
    schema: CLICKS,
    query: 'SELECT window_start FROM clicks',
    at: 'window_start',
    hint: "FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' MINUTE))",
  },
  {
    name: 'ON CONFLICT before it was there',
    only: '1.20',
    flink: '1.20',
    schema: PEOPLE,
    query: `INSERT INTO people VALUES (1, 'Ada'), (1, 'Bo') ON CONFLICT DO DEDUPLICATE; TABLE people`,
    at: 'ON CONFLICT',
    hint: 'Flink 1.20 has no ON CONFLICT',
    fixed: "(1, 'Bo');",
    rows: ['1 Bo'],
  },
  {
    name: 'an ON CONFLICT that would mean something else without the clause',
    only: '1.20',
    schema: PEOPLE,
    query: `INSERT INTO people VALUES (1, 'Ada'), (1, 'Bo') ON CONFLICT DO NOTHING`,
    at: 'ON CONFLICT',
    hint: 'It lets the latest row win',
  },
  {
    name: 'QUALIFY before it was there',
    only: '1.20',
    schema: CLICKS,
    query: 'SELECT url FROM clicks QUALIFY ROW_NUMBER() OVER (PARTITION BY url ORDER BY ts) = 1',
    at: 'QUALIFY',
    hint: 'Flink 1.20 has no QUALIFY',
  },
  {
    name: 'VARIANT before it was there',
    only: '1.20',
    query: 'CREATE TABLE t (v VARIANT)',
    at: 'VARIANT',
    hint: 'Flink 1.20 has no VARIANT',
  },
  {
    name: 'an OVER window in another order',
    only: '1.20',
    schema: CLICKS,
    query: 'SELECT COUNT(*) OVER (ORDER BY url) FROM clicks',
    at: 'OVER',
    hint: 'only in order of time',
  },
  {
    name: 'a function that came later',
    only: '1.20',
    query: "SELECT startsWith('ab', 'a')",
    at: 'startsWith',
    hint: 'Flink 1.20 has no STARTSWITH, which Flink 2.3 has.',
  },
  {
    name: 'a word that is no longer reserved',
    only: '1.20',
    query: 'CREATE TABLE cars (model STRING); TABLE cars',
    at: 'model',
    hint: 'Flink 2.3 does not reserve it',
    fixed: '`model` STRING',
  },
  {
    name: 'a word that is newly reserved',
    only: '2.3',
    query: 'CREATE TABLE shifts (monday INT); TABLE shifts',
    at: 'monday',
    hint: 'Flink 1.20 does not reserve it',
    fixed: '`monday` INT',
  },
];
