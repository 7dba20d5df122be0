import { expect, it } from 'vitest';
import { giveTables } from './given-tables';

it('moves tables and their typed rows to the schema, and leaves the answer', () => {
  const query = `CREATE TABLE t (n INT); INSERT INTO t VALUES (1);
    SET 'a' = 'b'; CREATE VIEW v AS SELECT 1; CREATE TABLE u AS SELECT 2; INSERT INTO t TABLE v`;
  expect(giveTables({ schema: 'CREATE TABLE s (n INT) -- open', query })).toEqual({
    schema:
      'CREATE TABLE s (n INT); -- open\n\nCREATE TABLE t (n INT);\n\nINSERT INTO t VALUES (1);',
    query:
      "SET 'a' = 'b';\n\nCREATE VIEW v AS SELECT 1;\n\nCREATE TABLE u AS SELECT 2;\n\nINSERT INTO t TABLE v;",
  });
});

it.each(['SELECT 1', 'INSERT INTO t VALUES (1); TABLE t', 'CREATE TABLE t (n INT)'])(
  'finds nothing to move in %s',
  (query) => expect(giveTables({ schema: '', query })).toBeNull(),
);
