import type { Mistake } from './mistake.fixture';

const ORDERS = `CREATE TABLE orders (id INT, name STRING, price DECIMAL(10, 2), tags ARRAY<STRING>);
INSERT INTO orders VALUES (1, 'ana', 19.99, ARRAY['a']), (2, 'name', 5.50, ARRAY['b']);`;

function onOrders(name: string, query: string, expected: Omit<Mistake, 'name' | 'query'>): Mistake {
  return { name, schema: ORDERS, query, ...expected };
}

const QUOTES = 'no double quotes';

/** Mistakes where a careless fix would run, and give other rows than were meant. */
export const FIX_MISTAKES: Mistake[] = [
  {
    name: 'the fix keeps column names',
    query: `CREATE TABLE orders (id INT, name STRING) WITH ("connector" = "kafka", "topic" = "orders", "format" = "json");
INSERT INTO orders VALUES (1,'ana'), (2,'ben');
SELECT "id", "name" FROM orders;`,
    at: '"connector"',
    hint: QUOTES,
    fixed: "'topic' = 'orders'",
    rows: ['1 ana', '2 ben'],
  },
  onOrders(
    'quoted aliases, and a column on the right of a comparison',
    `SELECT "n" FROM (SELECT "id" "n", "price" FROM "orders") "o" WHERE "price" > "n" * 10 AND 1 = "n"`,
    { at: '"n"', hint: QUOTES, fixed: '1 = `n`', rows: ['1'] },
  ),
  {
    name: 'a quoted metadata key and comment',
    query: `CREATE TABLE t ("at" TIMESTAMP(3) METADATA FROM "timestamp" COMMENT "at") WITH ('connector' = 'kafka'); DESCRIBE "t"`,
    at: '"at"',
    hint: QUOTES,
    fixed: "`at` TIMESTAMP(3) METADATA FROM 'timestamp' COMMENT 'at'",
  },
  onOrders(
    'a quoted word that is a column and a value',
    'SELECT id FROM orders WHERE name = "name"',
    {
      at: '"name"',
      hint: 'Only you can tell',
    },
  ),
  onOrders('a quoted slip for a column', 'SELECT "nmae" AS n FROM orders', {
    at: '"nmae"',
    hint: 'Only you can tell',
  }),
  {
    name: 'typographic characters within typographic quotes',
    query: 'SELECT ‘a – b’',
    at: '‘',
    hint: 'typographic',
    fixed: "'a – b'",
  },
  { name: 'a # between values', query: 'SELECT 5 # 3', at: '#', hint: 'starts with --' },
  {
    name: 'a # comment',
    query: '# one\nSELECT 1',
    at: '#',
    hint: 'starts with --',
    fixed: '-- one',
  },
  onOrders(':: to a decimal with no size', 'SELECT price::numeric FROM orders', {
    at: 'price::numeric',
    hint: 'give it a size',
  }),
  onOrders(':: from a decimal to a whole number', 'SELECT price::int FROM orders', {
    at: 'price::int',
    hint: 'PostgreSQL rounds',
  }),
  onOrders(':: to a decimal with a size', 'SELECT orders.price::numeric(12, 3) FROM orders', {
    at: 'orders.price::numeric(12, 3)',
    hint: 'PostgreSQL',
    fixed: 'AS DECIMAL(12, 3))',
    rows: ['19.990', '5.500'],
  }),
  {
    name: ":: to PostgreSQL's float, which is a double",
    query: 'SELECT 16777217::float',
    at: '16777217::float',
    hint: 'PostgreSQL',
    fixed: 'AS DOUBLE',
    rows: ['1.6777217E7'],
  },
  onOrders(':: after a subscript', 'SELECT tags[1]::varchar FROM orders', {
    at: 'tags[1]::varchar',
    hint: 'PostgreSQL',
    fixed: 'CAST(tags[1] AS STRING)',
  }),
  {
    name: 'NUMBER with no size',
    query: 'SELECT CAST(1.5 AS NUMBER)',
    at: 'NUMBER',
    hint: 'with a size',
  },
  {
    name: 'a DATETIME of microseconds, and an alias that spells a type',
    query: 'CREATE TABLE t (a DATETIME(6)); SELECT text FROM (SELECT 1 AS text)',
    at: 'DATETIME',
    hint: 'no type DATETIME',
    fixed: 'a TIMESTAMP(6)); SELECT text FROM (SELECT 1 AS text)',
  },
  onOrders('ILIKE after a concatenation', "SELECT id FROM orders WHERE 'A' || name ILIKE 'aana'", {
    at: "'A' || name ILIKE 'aana'",
    hint: 'no ILIKE',
  }),
  onOrders('TOP in a UNION', 'SELECT id FROM orders UNION ALL SELECT TOP 1 id FROM orders', {
    at: 'TOP 1',
    hint: 'SQL Server',
  }),
  {
    name: 'a comma with no space after it',
    query: 'SELECT n,FROM (VALUES (1)) t (n)',
    at: ',',
    hint: 'Nothing follows',
    fixed: 'n FROM',
  },
  onOrders(
    'a slip that is right for another table',
    'SELECT o.names, x.names FROM orders o, (SELECT 7 AS names) x WHERE id = 1',
    { at: 'names', hint: 'slip for name', fixed: 'o.name, x.names', rows: ['ana 7'] },
  ),
  onOrders(
    'an alias for a condition',
    'SELECT id = 1 OR id = 2 AS known FROM orders WHERE known AND id > 1',
    { at: 'known', hint: 'not known yet', fixed: '(id = 1 OR id = 2) AND', rows: ['TRUE'] },
  ),
  onOrders('an alias for a random number', 'SELECT RAND() AS r FROM orders WHERE r > 0.5', {
    at: 'r',
    hint: 'another value',
  }),
  onOrders(
    'a column that is only in HAVING',
    'SELECT COUNT(*) FROM orders GROUP BY id HAVING price > 6',
    {
      at: 'price',
      hint: 'must be in GROUP BY',
    },
  ),
  onOrders('a decimal into an INT', 'INSERT INTO orders (id) SELECT price FROM orders', {
    at: 'price',
    hint: 'loses what does not fit',
  }),
  {
    name: 'a number that a TINYINT cannot hold',
    query: 'CREATE TABLE t (n TINYINT); INSERT INTO t VALUES (300)',
    at: '300',
    hint: 'loses what does not fit',
  },
  {
    name: 'an indented prompt',
    query: '   -- in the client\n   Flink SQL> SELECT 1;',
    at: 'Flink SQL>',
    hint: 'copied along',
    fixed: '   SELECT 1;',
    rows: ['1'],
  },
  {
    name: 'a prompt, and a line that begins with a comparison',
    query: 'Flink SQL> SELECT 0;\nSELECT 1\n> -2',
    at: 'Flink SQL>',
    hint: 'copied along',
    fixed: '1\n> -2',
    rows: ['TRUE'],
  },
  {
    name: 'a table of results, and a line between two ||',
    query: "+---+\n| 1 |\nSELECT 'a'\n|| 'b' ||\n'c'",
    at: '+',
    hint: 'copied along',
    fixed: "|| 'b' ||",
    rows: ['abc'],
  },
  onOrders(
    'the error is the bracket',
    'SELECT id, tag FROM orders, UNNEST(tags) AS t (tag) WHERE (id > 1',
    {
      at: '(',
      hint: 'never closed',
    },
  ),
  onOrders('UNNEST among the columns', 'SELECT id, UNNEST(tags) FROM orders', {
    at: 'UNNEST',
    hint: 'belongs in FROM',
  }),
  onOrders(
    'the first of two mistakes',
    'SELECT id, FROM orders WHERE id > 1 AND id < 3 EMIT CHANGES',
    { at: ',', hint: 'Nothing follows', fixed: 'SELECT id FROM', next: 'ksqlDB' },
  ),
  {
    name: 'ON CONFLICT is new',
    only: '2.3',
    query: `CREATE TABLE people (id INT, name STRING, PRIMARY KEY (id) NOT ENFORCED) WITH ('connector'='upsert-kafka','topic'='people','key.format'='json','value.format'='json');
INSERT INTO people VALUES (1, 'Ada'), (2, 'Bo');
SELECT * FROM people;`,
    at: 'people',
    hint: "new in Flink 2.3; SET 'table.exec.sink.require-on-conflict' = 'false'",
    fixed: 'ON CONFLICT DO DEDUPLICATE',
    rows: ['1 Ada', '2 Bo'],
  },
  {
    name: 'ON CONFLICT and CREATE TABLE AS',
    only: '2.3',
    query: `CREATE TABLE staff (team INT);
INSERT INTO staff VALUES (1), (1);
CREATE TABLE sizes (team INT NOT NULL, n BIGINT, PRIMARY KEY (team) NOT ENFORCED) WITH ('changelog.mode'='upsert') AS SELECT COALESCE(team, 0) AS team, COUNT(*) AS n FROM staff GROUP BY team;`,
    at: 'sizes',
    hint: 'takes no ON CONFLICT',
    fixed: "require-on-conflict' = 'false';\nCREATE TABLE sizes",
    rows: ['1 2'],
  },
];
