import type { Example } from './example';

export const missingRevenue: Example = {
  id: 'missing-revenue',
  title: 'Debug a total that is too low',
  group: 'Joins and patterns',
  watch:
    'North should have 150 and south 65, but three orders go missing, each for its own reason. Run it, and click a row to see what it is made of.',
  clock: 'event-time',
  schema: `CREATE TABLE orders (
  id INT, customer STRING, amount INT, status STRING,
  ts TIMESTAMP(3),
  WATERMARK FOR ts AS ts - INTERVAL '1' MINUTE
);

CREATE TABLE customers (
  name STRING, region STRING, ts TIMESTAMP(3),
  WATERMARK FOR ts AS ts
);

SET 'table.exec.state.ttl' = '2 h';
`,
  query: `WITH valid AS (
  SELECT * FROM orders WHERE status <> 'cancelled'
), spending AS (
  SELECT customer, SUM(amount) AS spent
  FROM TUMBLE(TABLE valid, DESCRIPTOR(ts), INTERVAL '10' MINUTE)
  GROUP BY window_start, window_end, customer
), located AS (
  SELECT region, spent FROM spending JOIN customers ON name = customer
), totals AS (
  SELECT region, SUM(spent) AS revenue FROM located GROUP BY region
)
SELECT * FROM totals;
`,
  data: {
    orders: `id,customer,amount,status,ts,_order
1,ada,20,paid,2024-01-01 09:01:00,4
2,ada,30,paid,2024-01-01 09:06:00,5
3,ben,40,paid,2024-01-01 09:12:00,6
4,ada,15,paid,2024-01-01 09:08:00,7
5,ben,25,,2024-01-01 09:15:00,8
6,cho,50,paid,2024-01-01 09:24:00,9
7,ada,35,paid,2024-01-01 09:42:00,10
`,
    customers: `name,region,ts,_order
cho,north,2024-01-01 07:00:00,1
ada,north,2024-01-01 08:30:00,2
ben,south,2024-01-01 08:40:00,3
`,
  },
};
