import { getIndentation, IndentContext, syntaxTree } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { describe, expect, it } from 'vitest';
import { flinkSql } from './flink-sql';

const stateOf = (doc: string) => EditorState.create({ doc, extensions: flinkSql() });

function styles(doc: string) {
  const found: Record<string, string[]> = {};
  for (let node = syntaxTree(stateOf(doc)).topNode.firstChild; node; node = node.nextSibling) {
    (found[node.name] ??= []).push(doc.slice(node.from, node.to));
  }
  return found;
}

describe('flinkSql', () => {
  it('tells keywords, functions, types and names apart', () => {
    expect(
      styles('INSERT INTO t(key) SELECT COUNT(*), CAST(NULL AS INT) ORDER BY last desc'),
    ).toMatchObject({
      keyword: ['INSERT', 'INTO', 'SELECT', 'AS', 'ORDER', 'BY', 'desc'],
      function: ['COUNT', 'CAST'],
      type: ['INT'],
      name: ['t', 'key', 'last'],
    });
  });

  it('ends strings and comments where Flink does', () => {
    expect(styles("'a\\' /* b /* c */ `d` // e\n\"f\" 'open\nend")).toEqual({
      string: ["'a\\'", "'open\nend"],
      comment: ['/* b /* c */', '// e'],
      quotedName: ['`d`'],
      invalid: ['"f"'],
    });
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
