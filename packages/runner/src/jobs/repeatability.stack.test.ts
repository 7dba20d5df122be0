import { randomUUID } from 'node:crypto';
import { runFiddle } from '@streamfiddle/testing';
import { test } from 'vitest';

const schema = 'CREATE TABLE t (n INT, current_price INT); CREATE TABLE u (n INT)';
const data = { t: 'n,current_price\n1,2', u: 'n\n1' };

test.concurrent.for([
  { cached: true, query: 'SELECT current_price AS uuid FROM t AS lookup' },
  { cached: true, query: "SELECT UNIX_TIMESTAMP('2024-01-01 10:00:00')" },
  { cached: true, query: 'SELECT * FROM t JOIN u ON t.n = u.n', mode: 'batch' },
  { cached: true, query: 'SELECT * FROM t JOIN u ON t.n < u.n', mode: 'batch' },
  { cached: false, query: 'SELECT n FROM t UNION ALL SELECT n FROM u', mode: 'batch' },
  { cached: false, query: 'SELECT UNIX_TIMESTAMP()' },
  { cached: false, query: 'SELECT localtime' },
  { cached: false, query: 'SELECT U&"R\\0041ND"()' },
  { cached: false, query: "SET 'table.exec.state.'\n'ttl' = '1 ms'; SELECT SUM(n) FROM t" },
])('cached is $cached for $query', async ({ cached, query, mode }, { expect }) => {
  const request = { schema, data, mode, query: `${query} -- ${randomUUID()}`, fresh: false };
  expect((await runFiddle(request)).status).toBe('finished');
  expect((await runFiddle(request)).cached).toBe(cached);
});
