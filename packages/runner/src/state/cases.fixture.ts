const TIMED = 'ts TIMESTAMP(3), p AS PROCTIME(), WATERMARK FOR ts AS ts';

export const SCHEMA = `
CREATE TABLE orders (id INT, item STRING, n INT, ${TIMED} - INTERVAL '10' SECOND);
CREATE TABLE prices (name STRING, price INT, ${TIMED} - INTERVAL '10' SECOND);
CREATE TABLE rates (name STRING PRIMARY KEY NOT ENFORCED, price INT, ${TIMED});
CREATE TABLE totals (item STRING PRIMARY KEY NOT ENFORCED, n INT);`;

const at = (seconds) =>
  new Date(Date.UTC(2024, 0, 1, 10, 0, seconds)).toISOString().slice(0, 19).replace('T', ' ');

/** The watermark of orders ends at 10:00:14, and that of prices at 10:00:10. */
export const DATA = {
  orders: `id,item,n,ts\n1,tea,5,${at(1)}\n2,jam,3,${at(12)}\n3,tea,5,${at(16)}\n4,tea,7,${at(24)}`,
  prices: `name,price,ts\ntea,2,${at(2)}\nfig,9,${at(20)}`,
  rates: `name,price,ts\ntea,1,${at(0)}\ntea,2,${at(13)}\njam,4,${at(14)}`,
};

const windows = (kind, table, ...sizes) =>
  `TABLE(${kind}(TABLE ${table}, DESCRIPTOR(ts), ${sizes.map((it) => `INTERVAL '${it}' SECOND`).join(', ')}))`;
const TUMBLE = windows('TUMBLE', 'orders', 10);
const BY_WINDOW = 'GROUP BY item, window_start, window_end';
const ONE_PHASE = "SET 'table.optimizer.agg-phase-strategy' = 'ONE_PHASE';";
const MINI_BATCH = `SET 'table.exec.mini-batch.enabled' = 'true'; SET 'table.exec.mini-batch.size' = '3';
  SET 'table.exec.mini-batch.allow-latency' = '1 h';`;
const LATEST = `(SELECT item, n FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY item ORDER BY p DESC) AS r FROM orders) WHERE r = 1)`;
const ranked = (from, by, most, columns = 'item, n') =>
  `SELECT ${columns} FROM (SELECT *, ROW_NUMBER() OVER (${by}) AS r FROM ${from}) WHERE r ${most}`;

/** A query for each kind of state. */
export const QUERIES = {
  'inner join': 'SELECT o.n, price FROM orders o JOIN prices ON item = name',
  'full join': 'SELECT id, price FROM orders FULL JOIN prices ON item = name',
  'join by unique keys': `SELECT * FROM ${LATEST} o LEFT JOIN (SELECT name, MAX(price) AS top FROM prices GROUP BY name) ON item = name`,
  'semi join': 'SELECT id FROM orders WHERE item IN (SELECT name FROM prices)',
  'anti join': 'SELECT id FROM orders WHERE NOT EXISTS (SELECT 1 FROM prices WHERE name = item)',
  'interval join': `SELECT id, price FROM orders o LEFT JOIN prices r ON item = name AND r.ts BETWEEN o.ts - INTERVAL '15' SECOND AND o.ts + INTERVAL '2' SECOND`,
  'temporal join':
    'SELECT id, price FROM orders o JOIN rates FOR SYSTEM_TIME AS OF o.ts ON item = name',
  'window join': `SELECT id, price FROM (SELECT id, item, window_start, window_end FROM ${TUMBLE}) o JOIN (SELECT name, price, window_start, window_end FROM ${windows('TUMBLE', 'prices', 10)}) r ON item = name AND o.window_start = r.window_start AND o.window_end = r.window_end`,
  'join of three': `SET 'table.optimizer.multi-join.enabled' = 'true'; SELECT a.n, b.price, c.id FROM orders a JOIN prices b ON a.item = b.name JOIN (SELECT * FROM orders WHERE n > 5) c ON c.item = b.name`,
  aggregate:
    'SELECT item, COUNT(*) AS orders, SUM(n) AS total, AVG(n), COUNT(DISTINCT n) AS sizes FROM orders GROUP BY item',
  'aggregate of updates': `SELECT MAX(n) AS most, SUM(n) AS total, LISTAGG(item) AS items, LAST_VALUE(n) AS latest, COUNT(DISTINCT n) AS sizes FROM ${LATEST}`,
  'collecting aggregate':
    'SELECT item, COLLECT(n) AS bag, ARRAY_AGG(ts) AS times, LISTAGG(item) AS items, FIRST_VALUE(n) AS oldest FROM orders GROUP BY item',
  distinct: 'SELECT DISTINCT item, n FROM orders',
  tumble: `SELECT item, SUM(n) AS total FROM ${TUMBLE} ${BY_WINDOW}`,
  hop: `SELECT item, SUM(n) AS total, COUNT(DISTINCT id) AS ids FROM ${windows('HOP', 'orders', 10, 20)} ${BY_WINDOW}`,
  cumulate: `${ONE_PHASE} SELECT item, SUM(n) AS total FROM ${windows('CUMULATE', 'orders', 10, 60)} ${BY_WINDOW}`,
  session: `SELECT item, SUM(n) AS total, COUNT(DISTINCT n) AS sizes FROM ${windows('SESSION', 'orders PARTITION BY item', 9)} ${BY_WINDOW}`,
  'session rows': `SELECT id, window_start FROM ${windows('SESSION', 'orders PARTITION BY item', 9)}`,
  'older hop': `SELECT item, SUM(n) AS total FROM orders GROUP BY item, HOP(ts, INTERVAL '10' SECOND, INTERVAL '20' SECOND)`,
  'older session': `SELECT item, SUM(n) AS total FROM orders GROUP BY item, SESSION(ts, INTERVAL '9' SECOND)`,
  'window top-N': ranked(
    `(SELECT item, n, window_start, window_end FROM ${windows('HOP', 'orders', 10, 20)})`,
    'PARTITION BY window_start, window_end ORDER BY n DESC',
    '<= 2',
  ),
  'window deduplication': ranked(
    TUMBLE,
    'PARTITION BY item, window_start, window_end ORDER BY ts DESC',
    '= 1',
  ),
  'top-N': ranked('orders', 'ORDER BY n DESC', '<= 2'),
  'top one': ranked('orders', 'PARTITION BY item ORDER BY n DESC', '= 1'),
  'top-N of counts': ranked(
    '(SELECT item, COUNT(*) AS n FROM orders GROUP BY item)',
    'ORDER BY n DESC',
    '<= 2',
  ),
  'top-N of updates': ranked(LATEST, 'ORDER BY n', '<= 1'),
  limit: 'SELECT id FROM orders LIMIT 2',
  'last row': `SELECT * FROM ${LATEST}`,
  'first row': ranked('orders', 'PARTITION BY item ORDER BY p', '= 1'),
  'first row in event time': ranked('orders', 'PARTITION BY item ORDER BY ts', '= 1'),
  'unbounded OVER': 'SELECT id, SUM(n) OVER (PARTITION BY item ORDER BY ts) AS total FROM orders',
  'OVER of rows':
    'SELECT id, MAX(n) OVER (PARTITION BY item ORDER BY p ROWS 1 PRECEDING) AS most FROM orders',
  'OVER with LAG':
    'SELECT id, LAG(n, 1) OVER (PARTITION BY item ORDER BY p) AS before_it FROM orders',
  'OVER with a blank constant':
    "SELECT id, LAG(item, 1, '') OVER (PARTITION BY item ORDER BY p) FROM orders",
  'temporal sort': 'SELECT id, ts FROM orders ORDER BY ts',
  'changelog normalisation': 'SELECT SUM(price) AS total FROM rates',
  "sink's materialiser": `SET 'table.exec.sink.require-on-conflict' = 'false'; SET 'table.exec.sink.upsert-materialize' = 'FORCE'; INSERT INTO totals SELECT item, n FROM orders`,
  pattern: `SELECT * FROM (SELECT id, n, ts FROM orders) MATCH_RECOGNIZE (ORDER BY ts MEASURES A.id AS a PATTERN (A B+ C) DEFINE A AS n = 5, B AS n < 7, C AS n = 7)`,
  'mini-batch': `${MINI_BATCH} ${ONE_PHASE} SELECT item, SUM(n) AS total FROM orders GROUP BY item`,
  'mini-batch in two phases': `${MINI_BATCH} SELECT item, SUM(n) AS total, COUNT(DISTINCT n) AS sizes FROM orders GROUP BY item`,
  'split DISTINCT': `${MINI_BATCH} SET 'table.optimizer.distinct-agg.split.enabled' = 'true'; SELECT item, COUNT(DISTINCT n) AS sizes FROM orders GROUP BY item`,
  'mini-batch join': `${MINI_BATCH} SELECT id, price FROM orders JOIN (SELECT * FROM prices WHERE price < 5) ON item = name`,
};

export const QUICK = ['full join', 'aggregate of updates', 'session', 'pattern', 'mini-batch'];
