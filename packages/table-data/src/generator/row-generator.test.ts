import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCell } from '../cells/cell';
import { parseDataType } from '../cells/data-type';
import { tableOf } from '../cells/table.fixture';
import { eventTime } from './event-time';
import { createRowGenerator } from './row-generator';
import { generate } from './rows.fixture';

test('any column gets a canonical value of its type, the same whenever it is asked for', () => {
  const types = `STRING;CHAR(1);BOOLEAN;TINYINT;BIGINT;DECIMAL(2, 2);DECIMAL(38, 18);FLOAT;DATE;TIME(0);TIMESTAMP(9);TIMESTAMP_LTZ(0);BYTES;VARIANT;INTERVAL DAY(2);MAP<INT NOT NULL, ARRAY<DATE>>;MULTISET<STRING>;ROW<id BIGINT NOT NULL, price STRING>`;
  const column = fc.tuple(
    fc.constantFrom(
      'id',
      'user_id',
      'price',
      'ts',
      'year',
      'lon',
      'status_code',
      'offset',
      'city',
      '雪',
      '_',
    ),
    fc.constantFrom(...types.split(';')),
  );
  const call = (name, ...operands) => ({ is: 'call', name, operands, type: 'BOOLEAN' });
  const own = (name) => ({ is: 'column', table: 'orders', path: [name] });
  const is = (name, operator, value) =>
    call(operator, own(name), { is: 'literal', value, type: 'STRING' });
  const usage = fc
    .constantFrom(
      [],
      [
        is('id', '=', 'x'),
        is('price', '>', '1e30'),
        is('ts', '<', '-5'),
        call('IS NULL', own('year')),
        is('city', 'LIKE', '%a_'),
        is('user_id', '=', '300'),
        is('user_id', '=', '1.5'),
      ],
      [call('=', own('id'), own('user_id')), call('AND', { is: 'unknown' })],
    )
    .map((expressions) => ({ expressions, written: [] }));
  fc.assert(
    fc.property(column, fc.boolean(), usage, fc.nat(1e8), ([name, type], keyed, usage, index) => {
      const table = tableOf('orders', { [name]: `${type} NOT NULL` }, { key: keyed ? [name] : [] });
      const options = { table, tables: [table], usage };
      const [value] = createRowGenerator(options)(index);
      expect(readCell(value, parseDataType(`${type} NOT NULL`))).toEqual({ value });
      expect(createRowGenerator(options)(index)).toEqual([value]);
    }),
    { seed: 4, numRuns: 1500 },
  );
});

test('values suit their names', () => {
  const columns = {
    order_id: 'INT',
    product_id: 'INT',
    productName: 'STRING',
    price: 'STRING',
    email: 'STRING',
  };
  const rows = generate(tableOf('orders', columns));
  expect(rows.map((row) => Number(row.order_id))).toEqual(rows.map((_, index) => index + 1));
  expect(new Set(rows.map((row) => row.product_id + row.productName)).size).toBe(10);
  for (const { price, email } of rows)
    expect(`${price} ${email}`).toMatch(/^\d+\.\d\d \w+@example\.com$/);
});

test('event time rises by about a second a row', () => {
  for (let index = 0; index < 1000; index++) {
    expect(Math.floor((eventTime(index) - Date.UTC(2024, 0, 1, 10)) / 1000)).toBe(index);
  }
});
