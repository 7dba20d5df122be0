import type { Example } from './example';

export const waitingJoin: Example = {
  id: 'waiting-join',
  title: 'A temporal join waits for its slower side',
  group: 'Time and watermarks',
  watch:
    'The last two orders have a rate, yet stay inside the join: until `rates` has passed their time, a newer rate could still come.',
  view: 'timeline',
  keepOpen: true,
  schema: `CREATE TABLE orders (
  id INT, currency STRING, amount INT, ts TIMESTAMP(3),
  WATERMARK FOR ts AS ts - INTERVAL '1' SECOND
);

-- In production, 'upsert-kafka' or a CDC connector gives such a table.
CREATE TABLE rates (
  currency STRING, rate DECIMAL(4, 2), ts TIMESTAMP(3),
  PRIMARY KEY (currency) NOT ENFORCED,
  WATERMARK FOR ts AS ts - INTERVAL '1' SECOND
);
`,
  query: `SELECT o.id, o.amount, r.rate
FROM orders AS o
JOIN rates FOR SYSTEM_TIME AS OF o.ts AS r
  ON r.currency = o.currency;
`,
  data: {
    orders: `id,currency,amount,ts
1,EUR,20,2024-01-01 10:00:03
2,EUR,50,2024-01-01 10:00:12
3,EUR,10,2024-01-01 10:00:20
`,
    rates: `currency,rate,ts
EUR,1.10,2024-01-01 10:00:00
EUR,1.12,2024-01-01 10:00:08
`,
  },
};
