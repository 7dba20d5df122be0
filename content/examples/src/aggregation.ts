import type { Example } from './example';

export const aggregation: Example = {
  id: 'aggregation',
  title: 'A running total',
  group: 'Basics',
  watch:
    'A customer’s first order inserts a row (`+I`); each later one takes the old total back (`-U`) and gives the new one (`+U`).',
  view: 'changelog',
  schema: `-- The rows of this table are in the Data tab.
CREATE TABLE orders (
  customer STRING,
  amount   DECIMAL(8, 2)
);
`,
  query: `SELECT customer, COUNT(*) AS orders, SUM(amount) AS total
FROM orders
GROUP BY customer;
`,
  data: {
    orders: `customer,amount
ana,12.50
ben,40.00
ana,7.25
cleo,19.99
ben,5.00
ana,30.00
`,
  },
};
