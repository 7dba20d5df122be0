import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dataColumns } from '../cells/header';
import { parseDataType } from '../cells/data-type';
import { readCell } from '../cells/cell';
import { tableOf } from '../cells/table.fixture';
import { eventTime } from './event-time';
import { createRowGenerator, keyCount } from './row-generator';

function generate(table, { tables = [table], sql = '', length = 100 } = {}) {
  const rowAt = createRowGenerator({ table, tables, sql });
  const names = dataColumns(table).map(({ name }) => name);
  return Array.from({ length }, (_, index) =>
    Object.fromEntries(rowAt(index).map((cell, at) => [names[at], cell])),
  );
}

const distinct = (rows, name) => new Set(rows.map((row) => row[name]));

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
  const sql = fc.constantFrom(
    '',
    "WHERE id = 'x' OR price > 1e30 OR ts < -5 OR year IS NULL OR city LIKE '%a_' OR user_id IN (300, 1.5)",
    'a.id = b.user_id AND (',
  );
  fc.assert(
    fc.property(column, fc.boolean(), sql, fc.nat(1e8), ([name, type], keyed, sql, index) => {
      const table = tableOf('orders', { [name]: `${type} NOT NULL` }, { key: keyed ? [name] : [] });
      const options = { table, tables: [table], sql };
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

test.each([
  ['BIGINT', 'TO_TIMESTAMP_LTZ(`v`, 3)', '1704103260100'],
  ['BIGINT', 'TO_TIMESTAMP_LTZ(`v` * 1000, 3)', '1704103260'],
  ['INT', 'TO_TIMESTAMP(FROM_UNIXTIME(`v`))', '1704103260'],
  ['STRING', 'TO_TIMESTAMP(FROM_UNIXTIME(CAST(`v` AS BIGINT) / 1000))', '1704103260100'],
  ['STRING', 'CAST(`v` AS TIMESTAMP(3))', '2024-01-01 10:01:00'],
  ['STRING', "TO_TIMESTAMP(`v`, 'dd/MMM/yy''T''HH:mm:ss.SSSX')", '01/Jan/24T10:01:00.100Z'],
  ['ROW<`at` BIGINT>', 'TO_TIMESTAMP_LTZ(`v`.`at`, 0)', '{"at":1704103260}'],
])('a %s that becomes event time by %s holds the shared clock', (type, expression, value) => {
  const table = tableOf('t', { v: type, t: `AS ${expression}` }, { rowtime: 't' });
  expect(generate(table)[60].v).toBe(value);
});

test('event time rises by about a second a row', () => {
  for (let index = 0; index < 1000; index++) {
    expect(Math.floor((eventTime(index) - Date.UTC(2024, 0, 1, 10)) / 1000)).toBe(index);
  }
});

test('a primary key is unique for keyCount rows, and then repeats', () => {
  const table = tableOf(
    'stock',
    { shop: 'STRING', item_id: 'INT', n: 'INT' },
    { key: ['shop', 'item_id'] },
  );
  const sql = 'WHERE item_id IN (3, 500)';
  const count = keyCount({ table, tables: [table], sql });
  const keys = generate(table, { sql, length: 2 * count }).map(
    (row) => `${row.shop} ${row.item_id}`,
  );
  expect(new Set(keys.slice(0, count)).size).toBe(count);
  expect(new Set(keys).size).toBe(count);
  expect(keyCount({ table: tableOf('t', { n: 'INT' }), tables: [], sql })).toBeNull();
});

test('every row finds its key in the tables that it joins, in time', () => {
  const time = { ts: 'TIMESTAMP(3)' };
  const orders = tableOf(
    'orders',
    { order_id: 'BIGINT', buyer: 'STRING', paid_in: 'STRING', ...time },
    { rowtime: 'ts' },
  );
  const users = tableOf('users', { id: 'INT' }, { key: ['id'] });
  const rates = tableOf(
    'rates',
    { currency: 'STRING', ...time },
    { key: ['currency'], rowtime: 'ts' },
  );
  const shipments = tableOf('shipments', { order_id: 'BIGINT', ...time }, { rowtime: 'ts' });
  const sink = tableOf('sink', { order_id: 'BIGINT' }, { key: ['order_id'] });
  const tables = [orders, users, rates, shipments, sink];
  const sql = `INSERT INTO sink SELECT order_id FROM orders o
    JOIN users FOR SYSTEM_TIME AS OF o.ts AS u ON CAST(o.buyer AS INT) = u.id
    JOIN rates r ON r.currency = o.paid_in WHERE u.id = 42`;
  const [placed, known, versions, shipped] = tables.map((table) =>
    generate(table, { tables, sql }),
  );
  expect(distinct(placed, 'buyer')).toEqual(distinct(known, 'id'));
  expect(distinct(placed, 'buyer')).toContain('42');
  placed.forEach((order, index) => {
    expect(versions.some((rate) => rate.currency === order.paid_in && rate.ts <= order.ts)).toBe(
      true,
    );
    expect(distinct(placed.slice(Math.max(0, index - 3), index + 1), 'order_id')).toContain(
      shipped[index].order_id,
    );
  });
});

test('some rows pass a whole filter, and some do not', () => {
  const table = tableOf('t', {
    status: 'STRING',
    amount: 'DOUBLE',
    url: 'STRING',
    n: 'INT',
    note: 'STRING',
  });
  const sql = `WHERE status IN ('LOST', 'HELD') AND amount BETWEEN 5000 AND 5001
    AND url LIKE '/api/%' AND -5 > n AND note IS NOT NULL`;
  const rows = generate(table, { sql, length: 60 });
  const passing = rows.filter(
    (row) =>
      row.amount >= 5000 && row.amount <= 5001 && row.url.startsWith('/api/') && row.note !== null,
  );
  expect(distinct(passing, 'status')).toEqual(new Set(['LOST', 'HELD']));
  expect(passing.every((row) => row.n < -5)).toBe(true);
  expect(passing.length).toBeLessThan(rows.length / 2);
  expect(distinct(rows, 'note')).toContain(null);
});

test('text that the SQL reads as JSON has the paths that it asks for', () => {
  const sql = "SELECT JSON_VALUE(body, '$.user.city'), JSON_VALUE(body, 'lax $.price')";
  const [{ body }] = generate(tableOf('t', { body: 'STRING' }), { sql });
  expect(JSON.parse(body)).toEqual({
    user: { city: expect.any(String) },
    price: expect.any(Number),
  });
});
