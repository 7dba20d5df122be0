import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCsv, writeCsv } from './csv';
import { readRowValues, readTableData, readTableInput } from './table-data';
import { tableOf } from './table.fixture';

const orders = tableOf('orders', {
  id: 'BIGINT NOT NULL',
  item_name: 'STRING',
  order: 'INT',
  t: 'AS NOW()',
});

describe('CSV', () => {
  test('reads back whatever was written, NULL apart from the empty string', () => {
    const text = fc.string({
      unit: fc.constantFrom('a', ' ', ',', '"', '\n', '\r', '\uFEFF', '🙂'),
    });
    const sheet = fc.integer({ min: 1, max: 3 }).chain((width) => {
      const row = (cell) => fc.array(cell, { minLength: width, maxLength: width });
      return fc.record({ header: row(text), rows: fc.array(row(fc.option(text))) });
    });
    fc.assert(
      fc.property(sheet, ({ header, rows }) => {
        expect(readCsv(writeCsv(header, rows))).toEqual({ header, rows, problem: null });
      }),
      { seed: 4 },
    );
  });

  test('takes a byte order mark, any line ending and blank lines', () => {
    expect(readCsv('\uFEFF\na,b\r\n1,\r\r\n,5" pipe').rows).toEqual([
      ['1', null],
      [null, '5" pipe'],
    ]);
  });
});

describe('readTableData', () => {
  test('matches the header loosely, and fills in what it lacks', () => {
    expect(
      readTableData('Item Name, ID ,t,_order,_KIND,_partition\n"",1,junk,2,-d,p0\n,2,,,,', orders),
    ).toEqual([
      { kind: '-D', values: ['1', '', null], partition: 'p0', order: 2, dataRow: 0 },
      { kind: '+I', values: ['2', null, null], partition: null, order: null, dataRow: 1 },
    ]);
  });

  test('takes a wait row as time that passes, before the next row or by itself', () => {
    const csv = 'id,_kind,_wait,_order\n,wait,5,\n1,,10,\n,WAIT,7,3\n2,,,4\n,wait,1,\n,wait,2,';
    const { rows, pauses } = readTableInput(csv, orders);
    expect(rows.map(({ values, waitMs }) => [values[0], waitMs])).toEqual([
      ['1', 15],
      ['2', 0],
    ]);
    expect(pauses).toEqual([
      { waitMs: 7, order: 3 },
      { waitMs: 3, order: null },
    ]);
    expect(() => readTableData('id,_kind,_wait\n1,wait,5', orders)).toThrow('takes no values');
  });

  test('prefers the exact name among names that differ in case', () => {
    const table = tableOf('t', { a: 'INT', A: 'INT' });
    expect(readTableData('A,a\n1,2', table)[0].values).toEqual(['2', '1']);
  });

  test.each([
    ['id\n1\nx', 2, 'id', '"x" is not a number'],
    ['id,price\n1,2', 0, 'price', 'it has id, item_name, order'],
    ['id,ID\n1,2', 0, 'ID', 'names id twice'],
    ['order\n1', 0, 'id', 'NOT NULL'],
    ['id,item_name\n1,a,b', 1, null, 'has 3 cells and the header has 2'],
    ['id,item_name\n1,a\n\n2,"b\n3,c', 2, 'item_name', 'never closed'],
    ['id,_kind\n1,insert', 1, '_kind', 'use +I, -U, +U, -D or wait'],
    ['id,_order\n1,first', 1, '_order', 'not a number'],
    ['id,_wait\n1,2s', 1, '_wait', 'whole number of milliseconds'],
    ['id,_wait\n1,\n2,-5', 2, '_wait', 'whole number of milliseconds'],
  ])('names the place and cause in %j', (csv, row, column, cause) => {
    expect(() => readTableData(csv, orders)).toThrow(
      expect.objectContaining({
        table: 'orders',
        row,
        column,
        message: expect.stringContaining(cause),
      }),
    );
  });
});

test('a sent row is read by position or by name, and never from a rounded number', () => {
  expect(readRowValues([1, 'a', null], orders)).toEqual(['1', 'a', null]);
  expect(readRowValues({ id: '9007199254740993' }, orders)).toEqual([
    '9007199254740993',
    null,
    null,
  ]);
  expect(() => readRowValues([1], orders)).toThrow('takes id, item_name, order');
  expect(() => readRowValues({ id: 2 ** 53 }, orders)).toThrow('send it as a string');
});
