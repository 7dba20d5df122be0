import { byFlink, runFiddle, sortedRows } from '@streamfiddle/testing';
import { describe, expect, test } from 'vitest';

const V = `CREATE TABLE v (id INT, pt AS PROCTIME()) WITH ('connector' = 'datagen',
  'number-of-rows' = '2', 'fields.id.kind' = 'sequence', 'fields.id.start' = '1', 'fields.id.end' = '2')`;
const BROKER = "'topic' = 't', 'properties.bootstrap.servers' = '127.0.0.1:9'";
const KAFKA = `'connector' = 'kafka', ${BROKER}, 'format' = 'json', 'scan.startup.mode' = 'earliest-offset'`;
const UPSERT = `'connector' = 'upsert-kafka', ${BROKER}`;
const FILE = "'connector' = 'filesystem', 'path' = 'data/t.csv', 'format' = 'csv'";
const JDBC = "'connector' = 'jdbc', 'url' = 'jdbc:mysql://127.0.0.1:9/a', 'table-name' = 't'";
const PLAIN = 'id INT, n BIGINT';
const KEYED = `${PLAIN}, PRIMARY KEY (id) NOT ENFORCED`;
const READ = 'SELECT id FROM t';
const COUNT = 'INSERT INTO t SELECT id, COUNT(*) FROM v GROUP BY id';
const WRITE = 'INSERT INTO t SELECT id, 1 FROM v';
const OVERWRITE = 'INSERT OVERWRITE t SELECT id, 1 FROM v';
const LOOKUP = 'SELECT v.id, n FROM v LEFT JOIN t FOR SYSTEM_TIME AS OF v.pt ON t.id = v.id';

function fiddle(columns, options, query, more) {
  const schema = `${V}; CREATE TABLE t (${columns}) WITH (${options})`;
  const data = query.startsWith('INSERT') ? {} : { t: 'id,n\n1,5\n2,6' };
  return { schema, query, data, ...more };
}

function fixed(request, { edits, mode }) {
  const result = { ...request, ...(mode && { mode }) };
  for (const { panel, from, to, insert } of edits.toSorted((a, b) => b.from - a.from)) {
    result[panel] = result[panel].slice(0, from) + insert + result[panel].slice(to);
  }
  return result;
}

const unlike = ({ notices }, kind) => notices.filter((notice) => notice.unlike?.kind === kind);
const BATCH = { mode: 'batch' };

describe('what only production refuses is a notice, or a failure under strict, and its fix holds', () => {
  test.concurrent.for([
    ['support defining PRIMARY KEY', fiddle(KEYED, KAFKA, READ)],
    ['Processing-time temporal join', fiddle(KEYED, FILE, LOOKUP)],
    ['unbounded table', fiddle(PLAIN, KAFKA, `${READ} ORDER BY id`, BATCH)],
    ["format 'key.format'", fiddle(KEYED, `${UPSERT}, 'format' = 'json'`, COUNT)],
    ['Invalid metadata key', fiddle(`${PLAIN}, at_time TIMESTAMP_LTZ(3) METADATA`, KAFKA, READ)],
    ['SupportsOverwrite', fiddle(PLAIN, KAFKA, OVERWRITE)],
    ['Streaming mode not support overwrite', fiddle(PLAIN, FILE, OVERWRITE)],
    [
      'Unsupported options',
      fiddle(
        KEYED,
        `${UPSERT}, 'value.format' = 'json', 'json.timestamp-format.standard' = 'ISO-8601', 'key.format' = 'json'`,
        COUNT,
      ),
    ],
    ['table-nme', fiddle(KEYED, `${JDBC}, 'table-nme' = 'a', 'colour' = 'red'`, COUNT), false],
    ["identifier 'jsn'", fiddle(PLAIN, KAFKA.replace('json', 'jsn'), WRITE)],
    ['group.id is required', fiddle(PLAIN, KAFKA.replace(/, 'scan.*/, ''), READ)],
    ["required scan format 'value.format'", fiddle(PLAIN, "'connector' = 'kafka'", READ)],
    ['required options are missing', fiddle(PLAIN, "'connector' = 'jdbc'", READ)],
    ['INSERT-only', fiddle(PLAIN, FILE.replace("'csv'", "'canal-json'"), READ, BATCH)],
    ["doesn't support type", fiddle('id INT, n BIGINT, m MAP<INT, INT>', JDBC, READ), false],
    ['unbounded table', fiddle(KEYED, "'connector' = 'mysql-cdc'", READ, BATCH)],
    ['only be used as a source', fiddle(KEYED, "'connector' = 'mysql-cdc'", WRITE), false],
    ...byFlink({
      '2.3': [
        [
          'ON CONFLICT clause is only allowed',
          fiddle(KEYED, "'connector' = 'paimon'", `${WRITE} ON CONFLICT DO DEDUPLICATE`),
          false,
        ],
      ],
      '1.20': [],
    }),
  ])('%s', async ([words, request, mends = true], { expect }) => {
    const [run, strict] = await Promise.all([
      runFiddle(request),
      runFiddle({ ...request, strict: true }),
    ]);
    expect([run.error, run.results[0]?.table.length]).toEqual([null, 2]);
    const refusals = unlike(run, 'refusal');
    expect(refusals.map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
    expect(strict.error?.message).toContain(words);
    if (!mends) return;
    expect(strict.error.fix).toEqual(refusals[0].fix);
    const mended = await runFiddle({ ...fixed(request, refusals[0].fix), strict: true });
    expect(mended.error).toBeNull();
  });
});

test.concurrent.for([
  fiddle(KEYED, JDBC, LOOKUP),
  fiddle(PLAIN, JDBC, WRITE),
  fiddle(PLAIN, JDBC.replace('mysql', 'oracle'), READ),
  fiddle(PLAIN, FILE, OVERWRITE, BATCH),
  fiddle(PLAIN, `${FILE.replace("'csv'", "'parquet'")}, 'parquet.compression' = 'ZSTD'`, READ),
  fiddle(PLAIN, KAFKA.replace('json', 'protobuf'), READ),
  fiddle(KEYED, KAFKA.replace('json', 'debezium-json'), COUNT),
  fiddle(`${PLAIN}, p INT METADATA FROM 'partition' VIRTUAL`, KAFKA, WRITE),
  fiddle(PLAIN, "'connector' = 'elasticsearch-7', 'index' = 'i'", COUNT),
])('what production takes passes under strict: %#', async (request, { expect }) => {
  const { error, results } = await runFiddle({ ...request, strict: true });
  expect([error, results[0]?.table.length]).toEqual([null, 2]);
});

test('a sketch gets one refusal, however often it is used', async () => {
  const query = `${WRITE}; ${READ}; SELECT n FROM t`;
  const run = await runFiddle(fiddle(PLAIN, "'connector' = 'kafka'", query));
  expect(unlike(run, 'refusal')).toHaveLength(1);
  expect(run.notices.filter((notice) => !notice.unlike)).toEqual([]);
});

test('CREATE TABLE AS goes on after a refusal, but not over a table that exists', async () => {
  const create = `CREATE TABLE joined AS ${LOOKUP}`;
  const run = await runFiddle(fiddle(KEYED, FILE, `${create}; SELECT * FROM joined`));
  expect([run.error, run.results.at(-1).table.map(String)]).toEqual([null, ['1,5', '2,6']]);
  const twice = await runFiddle(
    fiddle(KEYED, FILE, `CREATE TABLE joined (id INT, n BIGINT); ${create}`),
  );
  expect(twice.error.detail).toContain('already exists');
});

test('the fix to upsert-kafka is one that the real connector takes', async () => {
  const options = `${KAFKA}, 'json.timestamp-format.standard' = 'ISO-8601', 'sink.partitioner' = 'fixed'`;
  const request = fiddle(PLAIN, options, COUNT, { strict: true });
  const mended = fixed(request, (await runFiddle(request)).error.fix);
  expect(mended.schema).toContain("'value.json.timestamp-format.standard'");
  expect(await runFiddle(mended)).toMatchObject({ status: 'finished' });
});

describe('the connector decides what a key means', () => {
  const totals = { query: 'SELECT SUM(n) FROM t', data: { t: 'id,n\n1,10\n2,4\n1,7' } };

  test.concurrent.for([
    [FILE, 'streaming', '21'],
    [FILE, 'batch', '21'],
    ["'connector' = 'iceberg'", 'batch', '21'],
    ["'connector' = 'iceberg', 'write.upsert.enabled' = 'true'", 'batch', '11'],
    [`${UPSERT}, 'key.format' = 'json', 'value.format' = 'json'`, 'streaming', '11'],
  ])('%s in %s mode', async ([options, mode, total], { expect }) => {
    const run = await runFiddle({ ...fiddle(KEYED, options, ''), ...totals, mode, strict: true });
    expect([run.error, run.results[0]?.table]).toEqual([null, [[total]]]);
  });

  test('changes that a real source could not give are pointed out', async () => {
    const { notices } = await runFiddle({ ...fiddle(KEYED, JDBC, ''), ...totals });
    expect(notices.map(({ message }) => message).join()).toContain('gives only inserts');
  });

  test('a keyed lake table takes inserts without ON CONFLICT, and the last one wins', async () => {
    const query =
      'INSERT INTO t VALUES (1, 1), (2, 2); INSERT INTO t VALUES (1, 3); SELECT * FROM t';
    const run = await runFiddle(fiddle(KEYED, "'connector' = 'paimon'", query, { strict: true }));
    expect([run.error, sortedRows(run.results.at(-1).table).map(String)]).toEqual([
      null,
      ['1,3', '2,2'],
    ]);
  });
});

test('an option that changes rows and is not imitated is named, once', async () => {
  const options = "'connector' = 'paimon', 'merge-engine' = 'aggregation', 'bucket' = '2'";
  const query = 'INSERT INTO t VALUES (1, 4); SELECT * FROM t';
  const run = await runFiddle(fiddle(KEYED, options, query, BATCH));
  expect(unlike(run, 'option').map(({ message }) => message)).toEqual([
    "The stand-in for t does not imitate 'merge-engine', so production may give other rows.",
  ]);
});
