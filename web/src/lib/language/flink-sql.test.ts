import { getIndentation, IndentContext, matchBrackets } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { describe, expect, it } from 'vitest';
import { flinkSql } from './flink-sql';

const stateOf = (doc: string) => EditorState.create({ doc, extensions: flinkSql() });

describe('flinkSql', () => {
  it('matches brackets past those in strings and comments', () => {
    const doc = "f(')' /* ) */, g())";
    expect(matchBrackets(stateOf(doc), 1, 1)?.end?.to).toBe(doc.length);
  });

  it.each([
    ['CREATE TABLE t (|', 2],
    ['CREATE TABLE t (\n  a INT,|', 2],
    ['CREATE TABLE t (\n  a INT|)', 0],
    ['SELECT\n  a;|', 0],
  ])('indents a line break in %j by %d', (marked, columns) => {
    const at = marked.indexOf('|');
    const context = new IndentContext(stateOf(marked.replace('|', '')), { simulateBreak: at });
    expect(getIndentation(context, at)).toBe(columns);
  });
});
