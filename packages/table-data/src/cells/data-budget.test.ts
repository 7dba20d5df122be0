import { expect, test } from 'vitest';
import { DataBudget } from './data-budget';
import { readTableData } from './table-data';
import { tableOf } from './table.fixture';

const wide = tableOf(
  'wide',
  Object.fromEntries(Array.from({ length: 1000 }, (_, at) => [`c${at}`, 'INT'])),
);
const ones = (rows) => `c0\n${'1\n'.repeat(rows)}`;

test('columns that the data leaves out count towards the limit on cells', () => {
  expect(() => readTableData(ones(600_000), wide)).toThrow(
    "Data of wide, row 10001: a run's table data is limited to 10,000,000 cells, and each row counts all 1,000 columns",
  );
});

test('the tables of a run share the limit', () => {
  const budget = new DataBudget([]);
  budget.spend(9_990, 1000);
  expect(readTableData(ones(6), wide, budget)).toHaveLength(6);
  expect(() => readTableData(ones(6), wide, budget)).toThrow('row 5: a run');
});

test('rows are limited before any cell is checked', () => {
  expect(() =>
    readTableData(`c0\n${'x\n'.repeat(2_500_000)}`, tableOf('t', { c0: 'INT' })),
  ).toThrow('limited to 1,000,000 rows');
});

test('the limits grow where an operator allows more data', () => {
  expect(new DataBudget(['x'.repeat(10 * 2 ** 20)]).rowsLeft(1)).toBe(2_000_000);
});

test('a header of very many names fails at the first wrong one', () => {
  expect(() => readTableData(`c0${',x'.repeat(500_000)}`, wide)).toThrow('column x');
});
