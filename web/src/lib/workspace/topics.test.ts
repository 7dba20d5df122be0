import { expect, test } from 'vitest';
import { topicTables } from './topics';

test('tables on topics are found in both panels', () => {
  expect(
    topicTables({
      schema: `CREATE TABLE a (n INT) WITH ('connector' = 'kafka');
               CREATE TABLE b (n INT) WITH ('connector' = 'datagen');`,
      query: `create table if not exists c (n int) with ('connector'='upsert-kafka')`,
    }),
  ).toEqual(['a', 'c']);
});

test('any connector that a run takes for a topic is one here', () => {
  const schema = `CREATE TABLE k (n INT) WITH ('connector' = 'kinesis')`;
  expect(topicTables({ schema, query: '' })).toEqual(['k']);
});

test('comments and strings that speak of Kafka declare nothing', () => {
  expect(
    topicTables({
      schema: `-- CREATE TABLE a (n INT) WITH ('connector' = 'kafka');`,
      query: `SELECT '''connector'' = ''kafka'''`,
    }),
  ).toEqual([]);
});
