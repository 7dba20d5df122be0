function list(phrases: string): string[] {
  return phrases.split(',').map((phrase) => phrase.trim());
}

export const STATEMENT_PHRASES = list(`
  SELECT, WITH, CREATE TABLE, CREATE VIEW, CREATE TEMPORARY TABLE, CREATE TEMPORARY VIEW,
  INSERT INTO, EXECUTE STATEMENT SET BEGIN, EXPLAIN, EXPLAIN CHANGELOG_MODE, DESCRIBE, SHOW TABLES,
  SHOW VIEWS, SHOW FUNCTIONS, SHOW CREATE TABLE, SET, RESET, ALTER TABLE, DROP TABLE, DROP VIEW
`);

/** Those that can begin a value. */
export const OPERAND_PHRASES = list(`
  SELECT, DISTINCT, CASE, WHEN, NOT, EXISTS, INTERVAL, TIMESTAMP, NULL, TRUE, FALSE, ARRAY, TABLE,
  CURRENT_TIMESTAMP, CURRENT_DATE, LOCALTIMESTAMP, PARTITION BY, ORDER BY, GROUPING SETS, ROLLUP,
  CUBE, UNBOUNDED PRECEDING, CURRENT ROW, VALUES
`);

/** Those that can follow a value or a name. */
export const CONTINUING_PHRASES = list(`
  SELECT, FROM, WHERE, GROUP BY, HAVING, ORDER BY, LIMIT, JOIN, LEFT JOIN, RIGHT JOIN, FULL JOIN,
  INNER JOIN, CROSS JOIN, UNION ALL, INTERSECT, EXCEPT, VALUES, FOR SYSTEM_TIME AS OF, BETWEEN,
  LIKE, IS NULL, IS NOT NULL, AND, WHEN, THEN, ELSE, END, DESC, OVER, FILTER, PARTITION BY,
  RANGE BETWEEN, ROWS BETWEEN, PRECEDING, MATCH_RECOGNIZE, MEASURES, ONE ROW PER MATCH,
  AFTER MATCH SKIP PAST LAST ROW, PATTERN, WITHIN, DEFINE, WITH, NOT NULL, NOT ENFORCED, METADATA,
  VIRTUAL, ON CONFLICT DO DEDUPLICATE
`);

export const TIME_UNITS = list('SECOND, MINUTE, HOUR, DAY, MONTH, YEAR');

export const DATA_TYPES = list(`
  STRING, INT, BIGINT, DOUBLE, DECIMAL, BOOLEAN, TIMESTAMP(3), TIMESTAMP_LTZ(3), DATE, TIME, FLOAT,
  SMALLINT, TINYINT, VARCHAR, BYTES, ARRAY, MAP, ROW
`);

export const CONNECTORS = list(
  'datagen, faker, kafka, upsert-kafka, filesystem, jdbc, print, blackhole',
);

/** `#` stands for each column's name. */
export const CONNECTOR_OPTIONS: ReadonlyMap<string, string[]> = new Map([
  [
    'datagen',
    list(`rows-per-second, number-of-rows, fields.#.kind, fields.#.min, fields.#.max, fields.#.start,
      fields.#.end, fields.#.length, fields.#.max-past, fields.#.null-rate`),
  ],
  ['faker', list('rows-per-second, number-of-rows, fields.#.expression, fields.#.null-rate')],
  ['kafka', list('topic, format, properties.bootstrap.servers, scan.startup.mode')],
  ['upsert-kafka', list('topic, key.format, value.format, properties.bootstrap.servers')],
  ['filesystem', list('path, format')],
  ['jdbc', list('url, table-name')],
]);

export const SETTINGS = list(`
  table.local-time-zone, table.exec.source.idle-timeout, table.exec.state.ttl,
  table.exec.mini-batch.enabled, table.exec.mini-batch.allow-latency, table.exec.mini-batch.size,
  table.dml-sync, execution.runtime-mode
`);
