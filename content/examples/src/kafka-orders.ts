import type { Example } from './example';

export const kafkaOrders: Example = {
  id: 'kafka-orders',
  title: 'Kafka orders into supplier totals',
  group: 'Connectors and sinks',
  watch:
    'There is no broker or registry: a stand-in makes up the orders, and every five seconds of them add a row per supplier to the sink.',
  schema: `CREATE TABLE orders (
  order_id   BIGINT,
  supplier   STRING,
  product    STRING,
  price      DECIMAL(8, 2),
  quantity   INT,
  order_time TIMESTAMP_LTZ(3) METADATA FROM 'timestamp',
  WATERMARK FOR order_time AS order_time - INTERVAL '1' SECOND
) WITH (
  'connector' = 'kafka',
  'topic' = 'orders',
  'properties.bootstrap.servers' = 'broker:9092',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'avro-confluent',
  'avro-confluent.url' = 'http://registry:8081'
);

CREATE TABLE supplier_totals (
  window_start TIMESTAMP(3),
  window_end   TIMESTAMP(3),
  supplier     STRING,
  orders       BIGINT,
  total        DECIMAL(12, 2)
) WITH (
  'connector' = 'kafka',
  'topic' = 'supplier-totals',
  'properties.bootstrap.servers' = 'broker:9092',
  'format' = 'avro-confluent',
  'avro-confluent.url' = 'http://registry:8081'
);
`,
  query: `INSERT INTO supplier_totals
SELECT window_start, window_end, supplier,
       COUNT(*), SUM(price * quantity)
FROM TABLE(
  TUMBLE(TABLE orders, DESCRIPTOR(order_time), INTERVAL '5' SECOND)
)
GROUP BY window_start, window_end, supplier;
`,
};
