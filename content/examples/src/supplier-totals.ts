import type { Example } from './example';

const totalsPerMinute = `SELECT window_start, supplier,
       COUNT(*) AS orders, SUM(price * quantity) AS total
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(order_time), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end, supplier;`;

const runningTotals = `SELECT supplier, COUNT(*) AS orders, SUM(price * quantity) AS total
FROM orders
GROUP BY supplier;`;

const topSupplier = `SELECT window_start, supplier, total
FROM (
  SELECT *, ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY total DESC) AS place
  FROM (
    SELECT window_start, window_end, supplier, SUM(price * quantity) AS total
    FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(order_time), INTERVAL '1' MINUTE))
    GROUP BY window_start, window_end, supplier
  )
)
WHERE place = 1;`;

export const supplierTotals: Example = {
  id: 'supplier-totals',
  title: 'Supplier totals on live orders',
  group: 'Live rules',
  watch:
    'Each minute of orders adds one final row per supplier, while a running total keeps replacing its own rows.',
  schema: `CREATE TABLE orders (
  order_id BIGINT,
  supplier STRING,
  product STRING,
  price DECIMAL(8, 2),
  quantity INT,
  order_time TIMESTAMP(3),
  WATERMARK FOR order_time AS order_time - INTERVAL '2' SECOND
);`,
  query: totalsPerMinute,
  live: {
    table: 'orders',
    eventsPerSecond: 30,
    presets: [
      {
        name: 'Totals per minute',
        about: "Each supplier's orders and their value, once a minute has closed.",
        sql: totalsPerMinute,
      },
      {
        name: 'Running totals',
        about: 'The same figures since the start, updated by every order.',
        sql: runningTotals,
      },
      {
        name: 'Top supplier',
        about: 'The supplier that sold most in each minute.',
        sql: topSupplier,
      },
    ],
  },
};
