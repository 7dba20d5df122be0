import type { Example } from './example';

export const retractions: Example = {
  id: 'retractions',
  title: 'Why a count goes down',
  group: 'Joins and patterns',
  watch:
    'Each order first counts as unpaid; its payment makes the outer join take that row back, and the counts follow in `-U` `+U` pairs.',
  view: 'timeline',
  schema: `CREATE TABLE orders (
  id   INT,
  item STRING
);

CREATE TABLE payments (
  order_id INT,
  paid_by  STRING
);
`,
  query: `SELECT COALESCE(p.paid_by, 'unpaid') AS status, COUNT(*) AS orders
FROM orders AS o
LEFT JOIN payments AS p ON p.order_id = o.id
GROUP BY COALESCE(p.paid_by, 'unpaid');
`,
  data: {
    orders: `id,item,_order
1,kettle,1
2,lamp,2
`,
    payments: `order_id,paid_by,_order
1,card,3
2,card,4
`,
  },
};
