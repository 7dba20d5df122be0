import { describe, expect, it } from 'vitest';
import { positionAt } from './position';
import { selectionScript, statementAt } from './selection';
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
