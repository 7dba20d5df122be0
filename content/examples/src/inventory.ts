import type { Example } from './example';

export const inventory: Example = {
  id: 'inventory',
  title: 'Shipments into an inventory',
  group: 'Connectors and sinks',
  watch:
    'Each later shipment of an item reaches the sink as a pair: `-U` takes the old stock back, and `+U` gives the new.',
  schema: `CREATE TABLE shipments (
  item     STRING,
  quantity INT
);

-- With no key, the sink must be told which row to take back.
CREATE TABLE inventory (
  item  STRING,
  stock INT
);
`,
  query: `INSERT INTO inventory
SELECT item, SUM(quantity) AS stock
FROM shipments
GROUP BY item;
`,
  data: {
    shipments: `item,quantity
lamp,10
kettle,4
lamp,5
rug,2
kettle,-3
lamp,-8
`,
  },
  view: 'changelog',
};
