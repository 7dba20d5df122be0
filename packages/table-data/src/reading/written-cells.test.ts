import { expect, test } from 'vitest';
import { convertColumn, readWrittenCells } from './written-cells';

const row = (cells) => Object.entries(cells).map(([type, cell]) => ({ type, cells: [cell] }));
const german = row({ DATE: '19.01.2024', STRING: 'Bonn', INT: '1.000', 'DECIMAL(10, 2)': '1.200' });

test('a pasted row asks about 1.000, and is then read as its sheet meant it', () => {
  expect(readWrittenCells(german).question).toEqual({
    option: 'decimal',
    written: '1.000',
    readings: { point: '1', comma: '1000' },
  });
  expect(readWrittenCells(german, { decimal: 'comma' })).toEqual({
    columns: [['2024-01-19'], ['Bonn'], ['1000'], ['1200.00']],
    question: null,
    remarks: [],
  });
});

test('another cell of the paste can settle it', () => {
  const reading = readWrittenCells(row({ INT: '1.000', DOUBLE: '19,99' }));
  expect(reading).toMatchObject({ columns: [['1000'], ['19.99']], question: null });
});

test.each([
  ['DOUBLE', '2,5', '2.5'],
  ['DOUBLE', '0.125', '0.125'],
  ['INT', 'many', 'many'],
  ['INT', '2,5', '2,5'],
  ['TIMESTAMP(3)', '2024-01-01 10:00:05', '2024-01-01 10:00:05'],
  ['TIMESTAMP(3)', '31.01.2024 10:00', '2024-01-31 10:00:00.000'],
  ['ARRAY<INT>', '[1,200]', '[1,200]'],
  ['STRING', '1.200', '1.200'],
])('in %s, a typed %s is stored as %s', (type, typed, stored) => {
  expect(readWrittenCells(row({ [type]: typed }))).toMatchObject({
    columns: [[stored]],
    question: null,
  });
});

test.each([
  ['DOUBLE', '1.200', 'decimal'],
  ['INT', '1,200', 'decimal'],
  ['DATE', '01/02/2024', 'dates'],
])('in %s, a typed %s is asked about', (type, typed, option) => {
  expect(readWrittenCells(row({ [type]: typed })).question.option).toBe(option);
});

test('a column that was text converts to its new type, but for its bad cell', () => {
  expect(convertColumn(['1.234,50', '19,99', null, '12,5O'], 'DECIMAL(10, 2)')).toMatchObject({
    columns: [['1234.50', '19.99', null, '12,5O']],
    question: null,
  });
});

test('a conversion asks before it changes the value of a cell that fits', () => {
  for (const other of ['950', '9,5']) {
    expect(convertColumn(['1.200', other], 'DOUBLE').question.written).toBe('1.200');
    expect(convertColumn(['1.200', other], 'DOUBLE', { decimal: 'comma' }).columns[0][0]).toBe(
      '1200.0',
    );
  }
  expect(convertColumn(['1.200', '1.5', '2,5'], 'DOUBLE').columns).toEqual([
    ['1.200', '1.5', '2.5'],
  ]);
});

test('a column that was converted has nothing left to ask', () => {
  const [cells] = convertColumn(['1.200', '950'], 'DECIMAL(10, 3)', { decimal: 'point' }).columns;
  expect(convertColumn(cells, 'DECIMAL(10, 3)')).toMatchObject({
    columns: [cells],
    question: null,
  });
});
