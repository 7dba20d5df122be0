import type { Example } from './example';

export const outerJoin: Example = {
  id: 'outer-join',
  title: 'An outer join takes rows back',
  group: 'Joins and patterns',
  watch:
    'An order comes out at once with a `NULL` carrier; when its shipment arrives, Flink deletes that row (`-D`) and inserts the joined one.',
  view: 'changelog',
  schema: `-- The rows are in the Data tab, where _order says
-- in which order they arrive across both tables.
CREATE TABLE orders (
  id   INT,
  item STRING
);

CREATE TABLE shipments (
  order_id INT,
  carrier  STRING
);
`,
  query: `SELECT o.id, o.item, s.carrier
FROM orders AS o
LEFT JOIN shipments AS s ON s.order_id = o.id;
`,
  data: {
    orders: `id,item,_order
1,kettle,1
2,lamp,2
3,rug,5
`,
    shipments: `order_id,carrier,_order
1,van,3
3,bike,4
`,
  },
};
