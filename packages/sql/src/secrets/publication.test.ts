import { expect, test } from 'vitest';
import { Echoes } from './echoes';
import { publication } from './publication';

const fiddle = (schema, names, query = 'SELECT * FROM gone') => ({
  schema,
  query,
  mode: 'streaming',
  keepOpen: false,
  data: Object.fromEntries(names.map((name) => [name, 'n\n1'])),
});

test.each([
  ['CREATE TABLE a (n INT)', ['a']],
  ['CREATE TEMPORARY TABLE IF NOT EXISTS `a b` LIKE c', ['a b']],
  [
    'CREATE TABLE default_catalog.default_database.a (n INT); CREATE TABLE d.b (n INT)',
    ['a', 'd.b'],
  ],
  ['CREATE DATABASE d; USE d; CREATE TABLE a (n INT)', ['d.a']],
  ['CREATE TABLE a (n INT); ALTER TABLE a RENAME TO b', ['a', 'b']],
  ['CREAT TABLE user (n INT', ['user']],
  ["CREATE TABLE a (n INT) WITH ('k' = 'v);\nCREATE TABLE b (n INT)", ['a', 'b']],
  ['-- CREATE TABLE gone (n INT);\n/* CREATE TABLE gone (n INT) */', []],
  ["SHOW CREATE TABLE gone; DROP TEMPORARY TABLE gone; SELECT 'CREATE TABLE gone (n INT)'", []],
  ['CREATE TABLE Gone (gone INT); SELECT * FROM TABLE(TUMBLE(TABLE gone, x))', []],
])('of the data, %j publishes %j', (schema, kept) => {
  const { fiddle: published, leftOut } = publication(fiddle(schema, [...kept, 'gone']));
  expect(Object.keys(published.data)).toEqual(kept);
  expect(leftOut).toEqual(['gone']);
});

test('secrets are masked unless they are to be kept, and unused data goes either way', () => {
  const original = fiddle('', ['a', 'b'], "CREATE TABLE a (n INT) WITH ('password' = 'pw')");
  expect(publication(original).fiddle.query).toContain("'****'");
  expect(publication(original, { keepSecrets: true })).toEqual({
    fiddle: { ...original, data: { a: 'n\n1' } },
    masked: [],
    leftOut: ['b'],
  });
});

test.each([
  ['S3cretValue', 'Encountered "S3cretValue" at line 3', 'Encountered "****" at line 3'],
  ['S3cretValue', 'near xS3cretV...', 'near x****...'],
  ["ab''cd9 efg", 'Encountered "cd9" or "efg"', 'Encountered "****" or "****"'],
  [
    'geheim雪ü1',
    String.raw`Encountered "\'geheim\u96ea\u00fc1\'"`,
    String.raw`Encountered "\'****\'"`,
  ],
  ['orders2024!', 'orders: orders2024!', 'orders: ****'],
  ['orders', "Table `orders` has 'password' = 'orders'", "Table `orders` has 'password' = '****'"],
])('the secret %j is masked in %j', (secret, message, masked) => {
  expect(new Echoes([secret], ['CREATE TABLE orders']).maskMessage(message)).toBe(masked);
});

test('a computed value is not masked for being like a short secret', () => {
  const echoes = new Echoes(['1234', 'S3cretValue'], []);
  expect(['1234', 'a S3cretValue'].map((value) => echoes.maskValue(value))).toEqual([
    '1234',
    'a ****',
  ]);
});
