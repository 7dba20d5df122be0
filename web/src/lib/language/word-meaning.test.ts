import { expect, test } from 'vitest';
import { knownTables } from './known-tables';
import { meaningAt } from './word-meaning';

const SCHEMA = `CREATE TABLE orders (id INT, ts TIMESTAMP, WATERMARK FOR ts AS ts) WITH (
  'connector' = 'kafka', 'value.json.ignore-parse-errors' = 'true', 'scan.startup.mode' = 'topic');
CREATE TABLE users (id BIGINT, name STRING)`;
const tables = knownTables({ schema: SCHEMA, query: '' }, []);

/** `|` marks the pointer. */
function hover(marked, more = {}) {
  const knowledge = { tables, resultColumns: [], flink: '2.3', ...more };
  return meaningAt(marked.replace('|', ''), marked.indexOf('|'), knowledge);
}

test.each([
  ['SELECT |id FROM orders', 'id INT'],
  ['SELECT u.|id FROM orders o JOIN users u ON TRUE', 'id BIGINT'],
  ['SELECT 1 FROM users; SELECT |`id` FROM orders', 'id INT'],
  ['SELECT * FROM |users', 'table users'],
  ['SELECT |upper(name) FROM users', 'UPPER(text)'],
  ['SELECT 1 FROM a left |outer join b', 'LEFT OUTER JOIN'],
  ['SELECT 1 FROM a WHERE x IS NOT |NULL', 'IS NOT NULL'],
  ['SELECT x IS DISTINCT |FROM y', 'IS DISTINCT FROM'],
  ['SELECT |LEFT(name, 1) FROM users', 'LEFT(text, length)'],
  ["SET '|table.exec.state.ttl' = '1 h'", 'table.exec.state.ttl'],
  [SCHEMA.replace('scan.', '|scan.'), 'scan.startup.mode'],
])('%s is %s', (marked, title) => {
  expect(hover(marked).title).toBe(title);
});

test.each([
  'SELECT |id FROM orders, users',
  'SELECT |id FROM (SELECT name AS id FROM users)',
  'SELECT t.|id FROM (SELECT * FROM users) t',
  "SELECT '|WHERE' -- WHERE",
  'SELECT EXTRACT(HOUR |FROM ts) FROM orders',
  SCHEMA.replace('WITH', '|WITH'),
  SCHEMA.replace("'topic'", "'|topic'"),
])('says nothing of %s', (marked) => {
  expect(hover(marked)).toBeNull();
});

test('names the event time, and types an alias from the result', () => {
  expect(hover('SELECT |ts FROM orders').summary).toBe('The event time of orders.');
  const resultColumns = [{ name: 'n', type: 'BIGINT NOT NULL' }];
  expect(hover('SELECT COUNT(*) AS |n FROM users', { resultColumns }).title).toBe(
    'n BIGINT NOT NULL',
  );
});

test("links to the chosen version's docs", () => {
  const site = 'https://nightlies.apache.org/flink/flink-docs-release-';
  const grouping = 'SELECT 1 FROM t GROUP |BY k';
  expect(hover(grouping).link).toBe(`${site}2.3/docs/sql/reference/queries/group-agg/`);
  expect(hover(grouping, { flink: '1.20' }).link).toBe(
    `${site}1.20/docs/dev/table/sql/queries/group-agg/`,
  );
  expect(hover(SCHEMA.replace('value.json', '|value.json')).link).toBe(
    `${site}2.3/docs/connectors/table/formats/json/`,
  );
  expect(hover("SET '|table.dml-sync' = 'true'").link).toBe(
    `${site}2.3/docs/dev/table/config/#table-dml-sync`,
  );
});
