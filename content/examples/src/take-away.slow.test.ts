import { startStockGateway } from '@streamfiddle/testing/stock-gateway';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { examples } from './index';
import { tablesOnStock, takeAway } from './take-away.fixture';

let stock;
beforeAll(async () => {
  stock = await startStockGateway('shared', ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC']);
});
afterAll(() => stock.close());

async function expectSameTables(fiddle, doubts = []) {
  const script = await takeAway(fiddle);
  expect(script).toMatchObject({ doubts, error: null });
  expect(script.tables.flat()).not.toEqual([]);
  expect(await tablesOnStock(stock, script.sql)).toEqual(script.tables);
}

/** Why an example's script cannot promise its rows. All the others do. */
const DOUBTS = {
  'endless-stream': /makes up other rows/,
  'silent-window': /keeps its input open/,
  'quiet-partition': /keeps its input open/,
  'waiting-join': /keeps its input open/,
  'kafka-orders': /made-up rows/,
  'missing-revenue': /Flink has only the real one/,
};

describe('on an untouched Flink', () => {
  test.for(examples.filter(({ id, live }) => !DOUBTS[id] && !live))(
    'the script of $id gives its tables',
    (example) => expectSameTables(example),
  );

  test.for(examples.filter(({ id }) => DOUBTS[id]))(
    'the script of $id says why it may not',
    async (example) => {
      const { sql, doubts } = await takeAway(example);
      expect(doubts[0]).toMatch(DOUBTS[example.id]);
      expect(sql).toContain(`--   - ${doubts[0]}`);
      if (example.id === 'endless-stream') return;
      expect((await tablesOnStock(stock, sql)).flat()).not.toEqual([]);
    },
  );

  test.for(examples.filter(({ live }) => live))(
    'the script of $id is as empty as its fiddle',
    async (example) => {
      const { sql, tables } = await takeAway(example);
      expect(sql).toContain('The rows of a live stream are not exported.');
      expect([tables, await tablesOnStock(stock, sql)]).toEqual([[[]], [[]]]);
    },
  );

  test('a temporal join finds each version', () =>
    expectSameTables({ ...examples.find(({ id }) => id === 'waiting-join'), keepOpen: false }));

  test('values of every type come through', () =>
    expectSameTables({
      schema: `CREATE TABLE t (n BIGINT NOT NULL, \`user's\` STRING, b BOOLEAN, d DECIMAL(38, 10), f FLOAT,
        x DOUBLE, y BYTES, \`day\` DATE, \`at\` TIME, ts TIMESTAMP(9), ltz TIMESTAMP_LTZ(3),
        a ARRAY<STRING>, m MAP<STRING, INT>, r ROW<id INT, tags ARRAY<INT>>, twice AS n * 2)`,
      query: "SET 'table.local-time-zone' = 'Europe/Oslo'; SELECT * FROM t",
      data: {
        t: `n,user's,b,d,f,x,y,day,at,ts,ltz,a,m,r
-4611686018427387904,"it's; -- 雪 🙂
\\ /* ""x""",true,1234567890123456789012345678.0123456789,0.1,1e-300,x'00ff',2024-02-29,23:59:59,2024-01-01 10:00:00.123456789,2024-01-01T09:00:00Z,"[""a"", ""long"", null]","{""k"": 1}","{""id"": 1, ""tags"": [1, 2]}"
2,"",false,0,NaN,-Infinity,x'',1900-01-01,00:00:00,1969-12-31 23:59:59,2024-07-01 12:00:00,[],{},"{""id"": null, ""tags"": []}"
3,,,,,,,,,,,,,
`,
      },
    }));

  test('messages, a computed event time and a late row come through', () =>
    expectSameTables({
      schema: `CREATE TABLE t (k STRING, millis BIGINT, ts AS TO_TIMESTAMP_LTZ(millis, 3), pt AS PROCTIME(),
        WATERMARK FOR ts AS ts - INTERVAL '1' SECOND) WITH ('connector' = 'kafka', 'topic' = 't', 'format' = 'json')`,
      query: `SELECT window_start, LISTAGG(k) FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '10' SECOND))
        GROUP BY window_start, window_end`,
      messages: {
        t: [1000, 12000, 2000, 13000].map((millis, k) => JSON.stringify({ k, millis })).join('\n'),
      },
    }));

  test('VALUES lists, updates, an empty table and a statement set come through', () =>
    expectSameTables(
      {
        schema: `CREATE TABLE v (id INT, s STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts);
        INSERT INTO v (id, ts) VALUES (1, TIMESTAMP '2024-01-01 10:00:00'), (1 + 1, TIMESTAMP '2024-01-01 10:00:01');
        CREATE TABLE keyed (id INT PRIMARY KEY NOT ENFORCED, n INT);
        CREATE TABLE nothing (id INT);
        CREATE TABLE sums (total DECIMAL(6, 1), note STRING);
        CREATE TABLE copies (id BIGINT)`,
        query: `BEGIN STATEMENT SET;
        INSERT INTO sums (total) SELECT SUM(n) FROM keyed; -- a comment
        INSERT INTO copies WITH few AS (SELECT id FROM v) SELECT * FROM few;
        INSERT INTO copies SELECT id FROM nothing;
        END;
        CREATE TABLE doubled AS SELECT id * 2 AS id FROM copies;
        SELECT COUNT(*) FROM doubled`,
        data: { keyed: '_kind,id,n\n+I,1,5\n+I,2,7\n+U,1,6\n-D,2,7\n' },
      },
      [expect.stringMatching(/side by side/)],
    ));

  test("a keyed sink is in doubt only where its key is not the query's", async () => {
    const into = (query) => ({
      schema:
        'CREATE TABLE t (k INT, n BIGINT); CREATE TABLE s (k INT PRIMARY KEY NOT ENFORCED, n BIGINT)',
      query: `INSERT INTO s ${query}`,
      data: { t: 'k,n\n1,1\n1,2\n' },
    });
    await expectSameTables(into('SELECT k, SUM(n) FROM t GROUP BY k'));
    const { doubts } = await takeAway({ ...into('SELECT * FROM t'), mode: 'batch' });
    expect(doubts).toEqual(['A row of s does not replace an earlier one with its key here.']);
  });

  test('a lookup is a join, and says so', () =>
    expectSameTables(
      {
        schema: `CREATE TABLE o (id INT, pt AS PROCTIME());
          CREATE TABLE names (id INT, name STRING) WITH ('connector' = 'jdbc', 'url' = 'jdbc:postgresql://db/x', 'table-name' = 'n')`,
        query:
          'SELECT o.id, name FROM o LEFT JOIN names FOR SYSTEM_TIME AS OF o.pt AS n ON o.id = n.id',
        data: { o: 'id\n1\n2\n', names: 'id,name\n1,one\n' },
      },
      expect.arrayContaining([expect.stringMatching(/lookup in names is a regular join/)]),
    ));

  test('a thousand rows come through in their order', () =>
    expectSameTables({
      schema: 'CREATE TABLE t (id INT, s STRING, d DECIMAL(8, 2))',
      query: 'SELECT MOD(id, 7), LAST_VALUE(s), SUM(d) FROM t GROUP BY MOD(id, 7)',
      data: {
        t: `id,s,d\n${Array.from({ length: 1000 }, (_, n) => `${n},s${n},${n}.5\n`).join('')}`,
      },
    }));
});
