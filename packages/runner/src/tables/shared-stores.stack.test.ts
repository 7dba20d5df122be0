import { runFiddle } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { tablesOf } from '../runs.fixture';

const ON_TOPIC = "'topic' = 'same', 'properties.bootstrap.servers' = 'broker:9092'";
const topic = (name, columns, format = 'json') =>
  `CREATE TABLE ${name} (${columns}) WITH ('connector' = 'kafka', ${ON_TOPIC},
    'format' = '${format}', 'scan.startup.mode' = 'earliest-offset');`;
const file = (name, columns, path) =>
  `CREATE TABLE ${name} (${columns}) WITH ('connector' = 'filesystem', 'path' = '${path}', 'format' = 'csv');`;

test('a reader sees what another table writes to its topic, before it or after', async () => {
  const tables = await tablesOf({
    schema: `${topic('w', 'id INT, note STRING')} ${topic('r', 'extra INT, id INT')}
      INSERT INTO w VALUES (41, 'a')`,
    query: "SELECT * FROM r; INSERT INTO w VALUES (42, 'b')",
  });
  expect(tables[0]).toEqual([
    [null, '41'],
    [null, '42'],
  ]);
});

test('a plain reader sees each upsert as a message', async () => {
  const tables = await tablesOf({
    schema: `CREATE TABLE w (k STRING PRIMARY KEY NOT ENFORCED, n BIGINT) WITH (
        'connector' = 'upsert-kafka', ${ON_TOPIC}, 'key.format' = 'json', 'value.format' = 'json');
      ${topic('r', 'k STRING, n BIGINT')} CREATE TABLE words (k STRING);
      INSERT INTO w SELECT k, COUNT(*) FROM words GROUP BY k`,
    data: { words: 'k\na\na' },
    query: 'SELECT n FROM r',
  });
  expect(tables).toEqual([[['1'], ['2']]]);
});

test('a path lends its table data, CSV goes by position, and an overwrite reaches both', async () => {
  const tables = await tablesOf({
    mode: 'batch',
    schema: file('a', 'x INT, y INT', 'file:///data/out/') + file('b', 'y INT, x INT', '/data/out'),
    data: { a: 'x,y\n1,2' },
    query: 'SELECT y FROM b; INSERT OVERWRITE b VALUES (3, 4); SELECT x FROM a',
  });
  expect([tables[0], tables[2]]).toEqual([[['1']], [['3']]]);
});

test('what is not as in production is said: another format, and a table fed from its own topic', async () => {
  const run = await runFiddle({
    schema: topic('source', 'n INT') + topic('w', 'n INT') + topic('r', 'n INT', 'csv'),
    data: { source: 'n\n1' },
    query: 'INSERT INTO w SELECT n + 1 FROM source; SELECT * FROM r',
  });
  const unlike = run.notices.filter((notice) => notice.unlike).map(({ message }) => message);
  expect(run.status).toBe('finished');
  expect(unlike).toContainEqual(expect.stringMatching(/w is written from source.*kept apart/));
  expect(unlike).toContainEqual(expect.stringMatching(/r is on the same topic.*differ in format/));
});
