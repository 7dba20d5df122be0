import { expect, test } from 'vitest';
import { stateOf } from '../runs.fixture';

const schema = `CREATE TABLE orders (id INT, who STRING, n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts);
  CREATE TABLE people (who STRING, city STRING);
  CREATE VIEW known AS SELECT who, city FROM people WHERE city IS NOT NULL`;

async function placesOf(query) {
  const fiddle = { schema, query };
  const [{ operators, parts = [] }] = (await stateOf({ ...fiddle, trace: true })).jobs;
  const textOf = ({ panel, from, to }) => fiddle[panel].slice(from, to);
  return {
    spans: operators.flatMap(({ kind, span }) => (span ? `${kind}: ${textOf(span)}` : [])),
    ends: parts.map(({ name, operator, fit }) => `${name} ${operators[operator]?.kind} ${fit}`),
    texts: parts.map(({ span }) => textOf(span)),
  };
}

test('each operator has its SQL, and each CTE and view its end', async () => {
  const { spans, ends, texts } = await placesOf(`WITH
    paid AS (SELECT id, who, n FROM orders WHERE n > 0),
    placed AS (SELECT city, n FROM paid p JOIN known k ON p.who = k.who),
    totals AS (SELECT city, SUM(n) AS total FROM placed GROUP BY city)
    SELECT total, COUNT(*) FROM totals WHERE total > 5 GROUP BY total`);
  expect(spans).toEqual([
    'source: orders',
    'calc: n > 0',
    'source: people',
    'calc: city IS NOT NULL',
    'join: p.who = k.who',
    'calc: city, n',
    'aggregate: city',
    'calc: total > 5',
    'aggregate: total',
  ]);
  expect(ends).toEqual([
    'paid calc columns',
    'known calc exact',
    'placed calc exact',
    'totals aggregate columns',
  ]);
  expect(texts[0]).toBe('paid AS (SELECT id, who, n FROM orders WHERE n > 0)');
});

test.concurrent.for([
  [
    'a later filter joins its own',
    'SELECT who FROM orders WHERE n > 0',
    `SELECT * FROM c WHERE who = 'a'`,
    'calc merged',
  ],
  [
    'a filter is pushed through its grouping',
    'SELECT who, COUNT(*) AS n FROM orders GROUP BY who',
    `SELECT * FROM c WHERE who > 'a' AND n > 1`,
    'calc merged',
  ],
  [
    'a later filter makes a top-N of it',
    'SELECT who, ROW_NUMBER() OVER (ORDER BY n) AS place FROM orders',
    'SELECT * FROM c WHERE place < 3',
    'calc merged',
  ],
  [
    'a union has no operator',
    'SELECT who FROM orders UNION ALL SELECT who FROM people',
    'TABLE c',
    'undefined merged',
  ],
  [
    'the same name has another value',
    'SELECT n FROM orders',
    'SELECT n * 2 AS n FROM c',
    'calc columns',
  ],
])('a CTE is not taken for exact where %s', async ([, cte, query, end], { expect }) => {
  expect((await placesOf(`WITH c AS (${cte}) ${query}`)).ends).toEqual([`c ${end}`]);
});
