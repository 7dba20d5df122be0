import { RunState } from '@streamfiddle/core/runs';
import { expect, test } from 'vitest';
import { fiddleMarkdown } from './fiddle-markdown';
import { workedAnswer } from './worked-answer';

const SET = 'EXECUTE STATEMENT SET BEGIN INSERT INTO a SELECT 2; INSERT INTO b SELECT 3; END';
const fiddle = {
  schema: 'CREATE TABLE t (n INT);',
  query: `-- First\nSELECT 1 ; -- one\n\nSET 'a' = 'b';\n${SET};\n-- The end`,
  mode: 'streaming',
  data: { t: 'n\n7' },
  keepOpen: false,
};
const statements = ['SELECT 1', SET, SET].map((sql) => {
  const from = fiddle.query.indexOf(sql);
  return { statement: { panel: 'query', from, to: from + sql.length } };
});

test('the script is cut after each statement with a result, and no text is lost', () => {
  expect(workedAnswer(fiddle, statements).map(({ sql, results }) => [sql, results])).toEqual([
    [fiddle.schema, []],
    ['-- First\nSELECT 1 ; -- one', [0]],
    [`SET 'a' = 'b';\n${SET};`, [1, 2]],
    ['-- The end', []],
  ]);
});

test('Markdown puts the input after the schema, and each result after its statement', () => {
  const run = new RunState();
  statements
    .flatMap(({ statement }, result) => [
      {
        type: 'result',
        result,
        sink: null,
        columns: [{ name: 'n', type: 'INT' }],
        key: [],
        statement,
      },
      { type: 'rows', result, rows: [{ kind: '+I', values: [`10${result}`] }] },
    ])
    .forEach((event, index) => run.apply({ ...event, seq: index + 1, at: 0 }));
  const markdown = fiddleMarkdown(fiddle, run, 'http://fiddle.test');
  expect(markdown.match(/CREATE TABLE|Rows of t|SELECT 1|EXECUTE|10\d|The end/g)).toEqual([
    'CREATE TABLE',
    'Rows of t',
    'SELECT 1',
    '100',
    'EXECUTE',
    '101',
    '102',
    'The end',
  ]);
});
