import { apiClient } from '@streamfiddle/testing';
import { describe, expect, it } from 'vitest';
import { replay, withSteps } from './session-script';
import { readCall } from './statements';

const sql = (text) => ({ sql: text, mode: null });
const insert = (table, n, overwrite = false) => ({
  path: ['default_database', table],
  overwrite,
  columns: [{ name: 'n', type: 'INT' }],
  rows: [[String(n)]],
});

/** The rows of each job that rebuilds the session for this query. */
async function loads(statements, query = 'SELECT * FROM t') {
  const parse = async (texts) =>
    (await apiClient().post('/api/checks', { query: texts.join(';\n') })).body.statements;
  const call = await readCall({ statements }, query, parse);
  const known = { ...call, steps: withSteps([], call.steps) };
  return Object.values(replay({}, known, 'batch').data).map((csv) =>
    csv.trim().split('\n').slice(1).map(Number),
  );
}

describe('rebuilding a session', () => {
  it('takes one job for each table that is read, however many writes there were', async () => {
    const numbers = Array.from({ length: 300 }, (_, n) => n);
    const steps = numbers.flatMap((n) => [insert('t', n), insert('other', n)]);
    expect(await loads(steps)).toEqual([numbers]);
    expect(await loads(steps, 'INSERT INTO t VALUES (1)')).toEqual([]);
  });

  it('loads the tables that a view may read', async () => {
    expect(await loads([sql('CREATE VIEW v AS TABLE t'), insert('t', 1)], 'TABLE v')).toEqual([
      [1],
    ]);
  });

  it.each([
    ['CREATE TABLE other (n INT)', [[1, 2]]],
    ['ALTER TABLE t ADD m INT', [[1], [2]]],
    ['CREATE TEMPORARY TABLE t (n INT)', [[1], [2]]],
    ["SET 'table.local-time-zone' = 'Asia/Tokyo'", [[1], [2]]],
    ['INSERT INTO other SELECT * FROM v', [[1], [2]]],
    ['DROP TABLE IF EXISTS t', [[2]]],
    ['DROP TABLE IF EXISTS d.t', [[1], [2]]],
    ['DROP TEMPORARY TABLE IF EXISTS t', [[1], [2]]],
  ])('with %s between two writes, loads %j', async (between, expected) => {
    expect(await loads([insert('t', 1), sql(between), insert('t', 2)])).toEqual(expected);
  });

  it('forgets overwritten rows, unless other partitions may hold them', async () => {
    const writes = [insert('t', 1), insert('t', 2, true), insert('t', 3)];
    expect(await loads(writes)).toEqual([[2, 3]]);
    const partitioned = sql('CREATE TABLE t (n INT) PARTITIONED BY (n)');
    expect(await loads([partitioned, ...writes])).toEqual([[1], [2], [3]]);
  });
});
