CREATE TABLE orders (
  id      BIGINT,
  country STRING,
  status  STRING,
  amount  DECIMAL(10, 2),
  ts      TIMESTAMP(3),
  WATERMARK FOR ts AS ts - INTERVAL '5' SECOND
) WITH (
  'connector' = 'kafka',
  'topic' = 'orders',
  'properties.bootstrap.servers' = '${BROKERS}',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json'
);

CREATE TABLE totals (
  window_start TIMESTAMP(3),
  country      STRING,
  total        DECIMAL(12, 2)
) WITH (
  'connector' = 'kafka',
  'topic' = 'totals',
  'properties.bootstrap.servers' = '${BROKERS}',
  'format' = 'json'
);
