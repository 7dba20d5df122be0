import type { Table } from '@streamfiddle/core/tables';

/** Inputs of the usual size when `scale` is 1. */
const lines = (count: number, line: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => line(n)).join('\n');

const COLUMNS = { id: 'INT', item: 'STRING', price: 'DECIMAL(10, 2)', ts: 'TIMESTAMP(3)' };

export const TABLE: Table = {
  name: 'sales',
  kind: 'table',
  connector: 'kafka',
  columns: Object.entries(COLUMNS).map(([name, type]) => ({
    name,
    type,
    origin: 'physical',
    expression: null,
  })),
  primaryKey: [],
  watermark: null,
};

export const SCHEMA = `CREATE TABLE sales (${TABLE.columns.map(({ name, type }) => `${name} ${type}`).join(', ')})
  WITH ('connector' = 'kafka', 'topic' = 'sales', 'properties.bootstrap.servers' = 'b', 'format' = 'json');`;

/** 1 kB, with a secret in every tenth statement. */
export const script = (scale: number): string =>
  `${lines(10 * scale, (n) =>
    n % 10 === 0
      ? `CREATE TABLE t${n} (id INT) WITH ('connector' = 'jdbc', 'url' = 'jdbc:mysql://db/shop', 'table-name' = 't', 'username' = 'app', 'password' = 'hunter${n}Secret');`
      : `CREATE VIEW v${n} AS SELECT item, SUM(price) AS total FROM sales WHERE id > ${n} GROUP BY item; -- view ${n}`,
  )}\nSELECT COUNT(*) FROM sales`;

/** One statement of 1 kB. */
export const query = (scale: number): string =>
  `SELECT ${lines(30 * scale, (n) => `UPPER(item) || 'no. ${n}' AS c${n},`)} id FROM sales`;

export const sheet = (scale: number): string =>
  `id,item,price,ts\n${lines(1000 * scale, (n) => `${n},item ${n % 97},${n % 500}.25,2024-01-31 10:00:00`)}`;

const record = (n: number): string =>
  JSON.stringify({ id: n, item: `item ${n % 97}`, price: 1.25, password: `hunter${n}Secret` });

export const messages = (scale: number): string => lines(200 * scale, record);

export const kcatMessages = (scale: number): string =>
  lines(200 * scale, (n) => JSON.stringify({ partition: 0, offset: n, payload: record(n) }));

export const consoleMessages = (scale: number): string =>
  lines(200 * scale, (n) => `CreateTime:17\tPartition:0\tk${n}\t${record(n)}`);

export const rowType = (scale: number): string =>
  `ROW<${lines(50 * scale, (n) => `f${n} ARRAY<DECIMAL(10, 2)>,`)} last INT>`;

const FENCE = '```';

/** Five pages, each with prose, a table and a query. */
export const lesson = (scale: number): string =>
  `# Sales\n\n${FENCE}sql schema\n${SCHEMA}\n${FENCE}\n\n${lines(
    5 * scale,
    (n) =>
      `## Page ${n}\n\n${'Some *words* and `code`. '.repeat(20)}\n\n|a|b|\n|-|-|\n${'|1|2|\n'.repeat(10)}\n` +
      `${FENCE}sql query\nSELECT id + ${n} FROM sales;\n${FENCE}\n`,
  )}`;

export const testFile = (scale: number): string =>
  `sql: sales.sql\ntests:\n${lines(
    10 * scale,
    (n) => `  - name: test ${n}
    given:
      sales: |
        id,item
        ${n},tea
    expect:
      totals: |
        item,total
        tea,${n}`,
  )}`;
