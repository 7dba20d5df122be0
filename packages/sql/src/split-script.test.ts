import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { positionAt } from './position';
import { quoteIdentifier, quoteString } from './quoting';
import { splitScript } from './split-script';

const split = (script: string) => splitScript(script).map((statement) => statement.text);
const inserts = 'INSERT INTO bin VALUES (1); INSERT INTO bin SELECT CASE WHEN TRUE THEN 2 END;';

describe('splitScript', () => {
  it.each([
    [
      "SELECT 'x;\ny' AS s /* one;\ntwo */, 7 AS n -- three;\n;",
      ["SELECT 'x;\ny' AS s /* one;\ntwo */, 7 AS n"],
    ],
    ["SELECT '-- keep' AS a, '/* me */' AS b;", ["SELECT '-- keep' AS a, '/* me */' AS b"]],
    ['SELECT 5 AS n -- done', ['SELECT 5 AS n']],
    ['SELECT 5 AS n; -- done', ['SELECT 5 AS n']],
    ["SELECT '雪 café 🙂' AS s;", ["SELECT '雪 café 🙂' AS s"]],
    ['SELECT 1 /* unfinished; SELECT 2', ['SELECT 1 /* unfinished; SELECT 2']],
    ['SELECT 1; /* unfinished', ['SELECT 1', '/* unfinished']],
    ["SELECT 'open; SELECT 2;", ["SELECT 'open; SELECT 2;"]],
    ['SELECT 1 -- a\r; SELECT 2', ['SELECT 1', 'SELECT 2']],
    ['SET dir=file:///tmp; SELECT 1', ['SET dir=file:///tmp', 'SELECT 1']],
    [' ;; -- nothing\n', []],
  ])('splits %j', (script, statements) => {
    expect(split(script)).toEqual(statements);
  });

  it('says where each statement lies', () => {
    const script = 'SELECT 1; SELECT 2;\n\n-- note\nSELECT nope;';
    const lines = splitScript(script).map(({ from }) => positionAt(script, from).line);
    expect(lines).toEqual([1, 1, 4]);
  });

  it.each([
    `EXECUTE STATEMENT SET BEGIN ${inserts} END`,
    `EXPLAIN statement /* ; */ set begin ${inserts} -- done\nend`,
    `BEGIN STATEMENT SET; ${inserts} END`,
    'BEGIN STATEMENT SET; END',
    'EXECUTE STATEMENT SET BEGIN END',
  ])('keeps the statement set %j whole', (set) => {
    expect(split(`SELECT 1; ${set}; SELECT 2`)).toEqual(['SELECT 1', set, 'SELECT 2']);
  });

  it('gives a statement set that never ends the rest of the script', () => {
    expect(split('BEGIN STATEMENT SET; SELECT 1;;')).toEqual(['BEGIN STATEMENT SET; SELECT 1']);
  });

  it('recovers the statements that any script was put together from', () => {
    const pieces = [';', "'", '`', '"', '--', '//', '/*', '\\', ' END', ' ', '雪'];
    const inner = fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 6 });
    const gap = fc.oneof(
      fc.constantFrom(' ', '\n', '\r\n', '\t'),
      inner.map((text) => ` /* ${text.replaceAll('*/', '* /')}\n */ `),
      fc.tuple(inner, fc.constantFrom('\n', '\r')).map(([text, end]) => ` --${text}${end}`),
    );
    const value = fc.oneof(
      inner.map(quoteString),
      inner.map(quoteIdentifier),
      inner.map((text) => `E'${text.replace(/['\\]/g, '\\$&')}'`),
      fc.constant('CASE WHEN a THEN b END'),
    );
    const plain = fc.tuple(gap, value, gap, value).map((parts) => `SELECT${parts.join('')}`);
    const set = fc
      .tuple(
        fc.constantFrom('BEGIN STATEMENT SET;', 'EXECUTE STATEMENT SET BEGIN'),
        gap,
        plain,
        gap,
      )
      .map(([opening, before, body, after]) => `${opening}${before}${body};${after}END`);
    fc.assert(
      fc.property(fc.array(fc.tuple(gap, fc.oneof(plain, set), gap)), (parts) => {
        const script = parts.map((part) => part.join('')).join(';');
        const statements = splitScript(script);
        expect(statements.map(({ text }) => text)).toEqual(parts.map(([, text]) => text));
        for (const { text, from, to } of statements) expect(script.slice(from, to)).toBe(text);
      }),
      { seed: 20240101, numRuns: 300 },
    );
  });
});
