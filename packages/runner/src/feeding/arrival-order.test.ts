import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inArrivalOrder, inOwnOrder } from './arrival-order';

const tables = fc.array(fc.array(fc.option(fc.nat(20)), { maxLength: 8 }), { maxLength: 4 });

test('a merge loses nothing and keeps the order within each table', () => {
  fc.assert(
    fc.property(tables, (times) => {
      const rows = times.map((list, table) =>
        list.map((eventTime) => ({ table, eventTime, order: null })),
      );
      const merged = inArrivalOrder(rows);
      expect(rows.map((_, table) => merged.filter((row) => row.table === table))).toEqual(rows);
    }),
    { seed: 1 },
  );
});

test('rows with no event time come first, then the earliest next row', () => {
  const rows = [
    [5, 1, 9],
    [null, null],
    [3, 7],
  ].map((list) => list.map((eventTime) => ({ eventTime, order: null })));
  expect(inArrivalOrder(rows).map(({ eventTime }) => eventTime)).toEqual([
    null,
    null,
    3,
    5,
    1,
    7,
    9,
  ]);
});

test('a row without an _order stays behind the row before it', () => {
  const rows = [null, 5, null, 2].map((order, id) => ({ id, order }));
  expect(inOwnOrder(rows).map(({ id }) => id)).toEqual([0, 3, 1, 2]);
});
