import { apiClient, runFiddle } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { keyCount } from './row-generator';
import { distinct, generate } from './rows.fixture';

/** Flink's tables, by name, and the options that generate rows for this script. */
async function known(schema, query = '') {
  const { body } = await apiClient().post('/api/checks', { schema, query, usage: true });
  expect(body.error).toBeNull();
  const { tables, usage } = body;
  return [Object.fromEntries(tables.map((table) => [table.name, table])), { tables, usage }];
}

test.each([
  ['BIGINT', 'TO_TIMESTAMP_LTZ(`v`, 3)', '1704103260100'],
  ['BIGINT', 'TO_TIMESTAMP_LTZ(`v` * 1000, 3)', '1704103260'],
  ['INT', 'TO_TIMESTAMP(FROM_UNIXTIME(`v`))', '1704103260'],
  ['STRING', 'TO_TIMESTAMP(FROM_UNIXTIME(CAST(`v` AS BIGINT) / 1000))', '1704103260100'],
  ['STRING', 'CAST(`v` AS TIMESTAMP(3))', '2024-01-01 10:01:00'],
  ['STRING', "TO_TIMESTAMP(`v`, 'dd/MMM/yy''T''HH:mm:ss.SSSX')", '01/Jan/24T10:01:00.100Z'],
  ['ROW<`at` BIGINT>', 'TO_TIMESTAMP_LTZ(`v`.`at`, 0)', '{"at":1704103260}'],
])('a %s that becomes event time by %s holds the shared clock', async (type, expression, value) => {
  const [{ t }] = await known(
    `CREATE TABLE t (v ${type}, ts AS ${expression}, WATERMARK FOR ts AS ts)`,
  );
  expect(generate(t)[60].v).toBe(value);
});

test('a primary key is unique for keyCount rows, and then repeats', async () => {
  const [{ stock, t }, script] = await known(
    'CREATE TABLE stock (shop STRING, item_id INT, n INT, PRIMARY KEY (shop, item_id) NOT ENFORCED); CREATE TABLE t (n INT)',
    'SELECT * FROM stock WHERE item_id IN (3, 500)',
  );
  const count = keyCount({ table: stock, ...script });
  const keys = generate(stock, { ...script, length: 2 * count }).map(
    (row) => `${row.shop} ${row.item_id}`,
  );
  expect(new Set(keys.slice(0, count)).size).toBe(count);
  expect(new Set(keys).size).toBe(count);
  expect(keyCount({ table: t, ...script })).toBeNull();
});

test('every row finds its key in the tables that it joins, in time', async () => {
  const time = 'ts TIMESTAMP(3), WATERMARK FOR ts AS ts';
  const [{ orders, users, rates, shipments }, script] = await known(
    `CREATE TABLE orders (order_id BIGINT, buyer STRING, paid_in STRING, ${time});
    CREATE TABLE users (id INT PRIMARY KEY NOT ENFORCED);
    CREATE TABLE rates (currency STRING PRIMARY KEY NOT ENFORCED, ${time});
    CREATE TABLE shipments (order_id BIGINT, ${time});
    CREATE TABLE sink (order_id BIGINT PRIMARY KEY NOT ENFORCED)`,
    `INSERT INTO sink SELECT order_id FROM orders o
    JOIN users FOR SYSTEM_TIME AS OF o.ts AS u ON CAST(o.buyer AS INT) = u.id
    JOIN rates r ON r.currency = o.paid_in WHERE u.id = 42`,
  );
  const [placed, people, versions, shipped] = [orders, users, rates, shipments].map((table) =>
    generate(table, script),
  );
  expect(distinct(placed, 'buyer')).toEqual(distinct(people, 'id'));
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

test('some rows pass a whole filter, and some do not', async () => {
  const [{ t }, script] = await known(
    'CREATE TABLE t (status STRING, amount DOUBLE, url STRING, n INT, note STRING)',
    `SELECT * FROM t WHERE status IN ('LOST', 'HELD') AND amount BETWEEN 5000 AND 5001
    AND url LIKE '/api/%' AND -5 > n AND note IS NOT NULL`,
  );
  const rows = generate(t, { ...script, length: 60 });
  const passing = rows.filter(
    (row) =>
      row.amount >= 5000 && row.amount <= 5001 && row.url.startsWith('/api/') && row.note !== null,
  );
  expect(distinct(passing, 'status')).toEqual(new Set(['LOST', 'HELD']));
  expect(passing.every((row) => row.n < -5)).toBe(true);
  expect(passing.length).toBeLessThan(rows.length / 2);
  expect(distinct(rows, 'note')).toContain(null);
});

test('text that the SQL reads as JSON has the paths that it asks for', async () => {
  const [{ t }, script] = await known(
    'CREATE TABLE t (body STRING)',
    "SELECT JSON_VALUE(body, '$.user.city'), JSON_VALUE(body, 'lax $.price') FROM t",
  );
  const [{ body }] = generate(t, script);
  expect(JSON.parse(body)).toEqual({
    user: { city: expect.any(String) },
    price: expect.any(Number),
  });
});

test.concurrent.for([
  'SELECT * FROM v WHERE total > 5000',
  'WITH big AS (SELECT total AS sum_up FROM v) SELECT * FROM (big JOIN v ON sum_up = total) WHERE sum_up > 5000',
  'SELECT * FROM orders WHERE price * quantity > 500000',
  'SELECT * FROM orders WHERE amount / 100 - 7 > 5000',
  'SELECT * FROM orders WHERE amount IN (SELECT total FROM v WHERE total < -10)',
  'SELECT id FROM orders GROUP BY id HAVING MAX(amount) > 5000',
  'SELECT 1 FROM orders WHERE id < 0; CREATE VIEW late AS TABLE v; SELECT * FROM late WHERE total = 777777',
])('some generated rows pass %s', async (query, { expect }) => {
  const schema = `CREATE TABLE orders (id INT, amount INT, price DECIMAL(10, 2), quantity INT) WITH ('connector' = 'jdbc');
    CREATE VIEW v AS SELECT amount AS total FROM orders`;
  const { error, results } = await runFiddle({ schema, query, mode: 'batch' });
  expect(error).toBeNull();
  expect(results.at(-1).table).not.toEqual([]);
});
