import { runFiddle } from '@streamfiddle/testing';
import { expect, test } from 'vitest';

const fiddle = {
  schema: `CREATE TABLE t (n INT); CREATE TABLE out_ (n INT);
    CREATE TABLE mid (n INT) WITH ('connector' = 'kafka', 'topic' = 'mid', 'format' = 'json');
    CREATE VIEW big AS WITH \`twice it\` AS (SELECT n * 2 AS n FROM t) SELECT n FROM \`twice it\` WHERE n > 2`,
  query: `INSERT INTO mid SELECT n + 10 FROM big;
    SELECT 1 / 0;
    INSERT INTO out_
    WITH odd (m) AS (SELECT n FROM t WHERE MOD(n, 2) = 1),
      closed AS (WITH hidden AS (SELECT 0 AS m) SELECT m FROM hidden),
      sums AS (
        WITH pairs AS (SELECT m + n AS s FROM odd, mid)
        SELECT SUM(s) AS s FROM pairs),
      broken AS (SELECT nothing FROM t)
    SELECT s FROM sums;
    INSERT INTO mid VALUES (100)`,
  data: { t: 'n\n1\n2\n3' },
};

test.each([
  ['big', '4 6'],
  ['twice it', '2 4 6'],
  ['odd', '1 3'],
  ['pairs', '101 103 15 17 17 19'],
])('the only result of the part %s is its rows', async (part, rows) => {
  const { error, results } = await runFiddle({ ...fiddle, part });
  expect(error).toBeNull();
  expect(results.map(({ table }) => table.flat().sort().join(' '))).toEqual([rows]);
});

test('a part is what is traced, and is not answered from another part’s result', async () => {
  const { steps } = await runFiddle({ ...fiddle, part: 'odd', trace: true, fresh: false });
  expect(steps.map(({ rowsAfter }) => rowsAfter)).toEqual([1, 1, 2]);
  const other = await runFiddle({ ...fiddle, part: 'big', trace: true, fresh: false });
  expect(other.steps.map(({ rowsAfter }) => rowsAfter)).toEqual([0, 1, 2]);
});

test('an error in a part keeps its place, and an unknown name lists the known ones', async () => {
  const { error } = await runFiddle({ ...fiddle, part: 'broken' });
  expect(fiddle.query.slice(error.from, error.to)).toBe('nothing');
  const unknown = await runFiddle({ ...fiddle, part: 'Odd' });
  expect(unknown.error.message).toMatch(/no CTE or view named Odd.* big, twice it, odd, closed/);
});
