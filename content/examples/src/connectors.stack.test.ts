import { runFiddle, sortedRows } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { inventory } from './inventory';
import { kafkaOrders } from './kafka-orders';
import { taxiRides } from './taxi-rides';

test('the taxi table reads its data in place of the file', async () => {
  const { error, results, notices } = await runFiddle(taxiRides);
  expect(error).toBeNull();
  expect(results[0].table).toEqual([
    ['Airport', '3', '6', '48', '173.50'],
    ['Old Town', '3', '6', '18', '42.00'],
    ['Harbour', '2', '5', '21', '31.00'],
    ['University', '2', '3', '15', '22.50'],
  ]);
  expect(notices.map(({ message }) => message).join()).toContain('taxi_rides');
});

test('each later shipment reaches the inventory as a -U and +U pair', async () => {
  const { error, results } = await runFiddle({ ...inventory, trace: true });
  expect(error).toBeNull();
  expect(results[0].sink).toBe('inventory');
  expect(results[0].changelog.map(({ kind, values }) => [kind, ...values].join(' '))).toEqual([
    '+I lamp 10',
    '+I kettle 4',
    '-U lamp 10',
    '+U lamp 15',
    '+I rug 2',
    '-U kettle 4',
    '+U kettle 1',
    '-U lamp 15',
    '+U lamp 7',
  ]);
});

test('the first window of supplier totals adds up the first five generated orders', async () => {
  const [orders, totals] = await Promise.all([
    runFiddle({
      ...kafkaOrders,
      query: 'SELECT supplier, price * quantity FROM orders',
      limits: { rows: 5 },
    }),
    runFiddle({ ...kafkaOrders, limits: { rows: 5 } }),
  ]);
  const expected = new Map();
  for (const [supplier, value] of orders.results[0].table) {
    const [count, total] = expected.get(supplier) ?? [0, 0];
    expected.set(supplier, [count + 1, total + Number(value)]);
  }
  expect(totals).toMatchObject({
    status: 'stopped',
    stopReason: 'rows',
    results: [{ sink: 'supplier_totals' }],
  });
  const first = totals.results[0].table.filter(([, end]) => end === '2024-01-01 10:00:05.000');
  expect(sortedRows(first.map((row) => row.slice(2)))).toEqual(
    sortedRows([...expected].map(([name, [count, total]]) => [name, `${count}`, total.toFixed(2)])),
  );
});
