import { describe, expect, it } from 'vitest';
import { positionAt } from './position';
import { leavesOut, selectionScript, statementAt } from './selection';
import { splitScript } from './split-script';

const script = `SELECT 1;
CREATE TABLE t (n INT) -- a;
;
INSERT INTO t VALUES (1);
SELECT * FROM (SELECT n FROM t); SELECT 3;`;

describe('selectionScript', () => {
  const from = script.indexOf('SELECT n');
  const selected = selectionScript(script, from, from + 'SELECT n FROM t'.length);

  it('keeps what sets the selection up, and no other query', () => {
    expect(splitScript(selected).map(({ text }) => text)).toEqual([
      'CREATE TABLE t (n INT)',
      'INSERT INTO t VALUES (1)',
      'SELECT n FROM t',
    ]);
  });

  it('leaves the selection at its line and column', () => {
    expect(selected.indexOf('SELECT n')).toBe(from);
    expect(positionAt(selected, from)).toEqual(positionAt(script, from));
  });
});

describe('statementAt', () => {
  it('takes a cursor past a semicolon for the statement that ends there', () => {
    const at = (offset: number) => statementAt(' SELECT 1; SELECT 2;', offset)?.text;
    expect([0, 5, 10, 11, 20].map(at).join()).toBe('SELECT 1,SELECT 1,SELECT 1,SELECT 2,SELECT 2');
  });
});

describe('a selection that begins between two statements', () => {
  const statements = (text: string, from: number) =>
    splitScript(selectionScript(text, from, text.length)).map((statement) => statement.text);

  it.each([';\n', '\n;', '\n\n;\n', ' -- a;\n;\n', ';;'])('keeps the INSERT before %j', (gap) => {
    const insert = 'INSERT INTO t VALUES (1)';
    const text = `${insert}${gap}SELECT n FROM t`;
    for (const from of [insert.length, text.lastIndexOf(';'), text.indexOf('SELECT')]) {
      expect(statements(text, from)).toEqual([insert, 'SELECT n FROM t']);
      expect(selectionScript(text, from, text.length)).toHaveLength(text.length);
    }
  });
});

describe('a cursor between two statements', () => {
  it.each([
    ['SELECT 1;\n|  SELECT 2;', 'SELECT 2'],
    ['SELECT 1;\n\n-- the |second\nSELECT 2;', 'SELECT 2'],
    ['SELECT 1;\n|-- the second\nSELECT 2;', 'SELECT 2'],
    ['SELECT 1;\n/* the\n|\nsecond */\nSELECT 2;', 'SELECT 2'],
    ['SELECT 1;\n-- the second\n|\nSELECT 2;', 'SELECT 2'],
    ['SELECT 1; -- the |first\nSELECT 2;', 'SELECT 1'],
    ['SELECT 1\n|;\nSELECT 2;', 'SELECT 1'],
    ['SELECT 1;\n|\n-- the second\nSELECT 2;', 'SELECT 1'],
    ['SELECT 1;\n-- the |end', 'SELECT 1'],
  ])('in %j means %s', (marked, meant) => {
    expect(statementAt(marked.replace('|', ''), marked.indexOf('|'))?.text).toBe(meant);
  });
});

describe('leavesOut', () => {
  const fiddle = { schema: 'CREATE TABLE t (n INT);', query: 'SET; -- all\nSELECT n FROM t;' };

  it('is false where the selection and what sets it up are the whole script', () => {
    expect(leavesOut(fiddle, { panel: 'query', from: 12, to: 27 })).toBe(false);
    expect(leavesOut(fiddle, { panel: 'query', from: 12, to: 20 })).toBe(true);
    expect(leavesOut(fiddle, { panel: 'schema', from: 0, to: 23 })).toBe(true);
  });
});
