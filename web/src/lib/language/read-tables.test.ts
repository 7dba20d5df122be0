import { expect, test } from 'vitest';
import { definitionsOf } from './read-tables';

test('only a change of a definition calls for the tables again', () => {
  const schema = 'CREATE TABLE a (n INT);\nINSERT INTO a VALUES (1);';
  const before = definitionsOf({ schema, query: 'SELECT 1' });
  expect(definitionsOf({ schema: `-- a\n${schema.replace('1', '2')}`, query: '' })).toBe(before);
  expect(definitionsOf({ schema, query: 'create view v AS SELECT 1' })).not.toBe(before);
  expect(definitionsOf({ schema: `${schema} DROP TABLE a`, query: '' })).not.toBe(before);
  expect(definitionsOf({ schema: '', query: 'SELECT 1' })).toBe('');
});
