import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { offsetAt, positionAt } from './position';
import { quoteIdentifier, quoteString, tokenValue, writeIdentifier } from './quoting';
import { tokenize } from './tokenize';

const seeded = { seed: 20240101, numRuns: 400 };
const read = (text: string) => tokenize(text).map((token) => `${token.kind} ${token.text}`);
const awkward = [...'\'`"\\;-/*+eEU&x1. \n\r雪', '🙂', 'SET ', '='];
const awkwardText = fc.string({ unit: fc.constantFrom(...awkward), maxLength: 30 });

describe('tokenize', () => {
  it.each([
    ['a--b\rc//d\ne', ['word a', 'comment --b', 'word c', 'comment //d', 'word e']],
    ['/* a /* b */ c */', ['comment /* a /* b */', 'word c', 'hint */']],
    ['/**/ /** a **/', ['comment /**/', 'comment /** a **/']],
    ['/***/ a */', ['comment /***/ a */']],
    ["/*+ O('*/') */", ['hint /*+', 'word O', 'symbol (', "string '*/'", 'symbol )', 'hint */']],
    ["'a\\' b", ["string 'a\\'", 'word b']],
    ["E'a\\'b' e'c\\'", ["string E'a\\'b'", 'word e', "string 'c\\'"]],
    ["DATE'x' x'0A' _UTF8'b'", ['word DATE', "string 'x'", "string x'0A'", "string _UTF8'b'"]],
    ['1.5e-3 .5 1. 1e', ['number 1.5e-3', 'number .5', 'number 1.', 'number 1', 'word e']],
    ['a=>b<>c||d', ['word a', 'symbol =>', 'word b', 'symbol <>', 'word c', 'symbol ||', 'word d']],
    ['$rowtime café 雪', ['word $rowtime', 'word café', 'word 雪']],
    ['"it\'s" 🙂\u00a0', ['invalid "it\'s"', 'invalid 🙂', 'invalid \u00a0']],
    ['SET a.b-c=x://y;', ['word SET', 'setting a.b-c', 'symbol =', 'setting x://y', 'symbol ;']],
    ["set a = 'b'", ['word set', 'setting a', 'symbol =', "string 'b'"]],
    ['RESET a-b', ['word RESET', 'setting a-b']],
    ['t SET a=1', ['word t', 'word SET', 'word a', 'symbol =', 'number 1']],
  ])('reads %j', (text, expected) => {
    expect(read(text)).toEqual(expected);
  });

  it.each([
    ["a 'it''s; b\nc", "'it''s; b\nc"],
    ['a /* b;\nc', '/* b;\nc'],
    ['a `b c\nd', '`b c'],
  ])('marks the unfinished token of %j', (text, unfinished) => {
    expect(tokenize(text)[1]).toMatchObject({ text: unfinished, unfinished: true });
  });

  it('covers any text, leaving only white space between tokens', () => {
    fc.assert(
      fc.property(awkwardText, (text) => {
        let end = 0;
        for (const token of tokenize(text)) {
          expect(token.from).toBeGreaterThanOrEqual(end);
          expect(text.slice(end, token.from)).toMatch(/^[ \n\r]*$/);
          expect(token.text).toBe(text.slice(token.from, token.to));
          end = token.to;
        }
        expect(text.slice(end)).toMatch(/^[ \n\r]*$/);
      }),
      seeded,
    );
  });

  it('reads a literal as long as a panel', () => {
    for (const text of [`'${"a''".repeat(40_000)}'`, `\`${'a'.repeat(100_000)}\``]) {
      expect(tokenize(text)).toHaveLength(1);
    }
  });
});

describe('quoting', () => {
  it.each([
    ["E'a\\tb\\u0041\\x41\\101\\'''\\q'", "a\tbAAA''q"],
    ["U&'\\0063\\\\''x'", "c\\'x"],
    ["N'a''b'", "a'b"],
    ['`a``b`', 'a`b'],
    ["'open", 'open'],
  ])('decodes %s', (text, value) => {
    expect(tokenize(text).map(tokenValue)).toEqual([value]);
  });

  it('writes any string, and any one-line name, as one token that reads back the same', () => {
    fc.assert(
      fc.property(awkwardText, (text) => {
        expect(tokenize(quoteString(text)).map(tokenValue)).toEqual([text]);
        const name = text.replace(/[\n\r]/g, '') || 'a';
        expect(tokenize(quoteIdentifier(name)).map(tokenValue)).toEqual([name]);
        expect(tokenize(writeIdentifier(name)).map(tokenValue)).toEqual([name]);
      }),
      seeded,
    );
  });

  it('leaves out backticks only where Flink can do without', () => {
    const names = ['price', 'Time', 'method', 'name', 'a b', '$rowtime'];
    expect(names.map(writeIdentifier).join()).toBe('price,`Time`,`method`,name,`a b`,`$rowtime`');
  });
});

describe('positions', () => {
  it('counts LF, CRLF and a lone CR as one line break each', () => {
    expect(positionAt('a\nb\r\nc\r\td', 8)).toEqual({ line: 4, column: 2 });
  });

  it('keeps a position inside its line and its text', () => {
    expect(offsetAt('ab\ncd', { line: 1, column: 9 })).toBe(2);
    expect(offsetAt('ab\ncd', { line: 7, column: 1 })).toBe(5);
  });

  it('turns every offset into a position and back', () => {
    fc.assert(
      fc.property(awkwardText, fc.nat(), (text, seed) => {
        const offset = seed % (text.length + 1);
        expect(offsetAt(text, positionAt(text, offset))).toBe(offset);
      }),
      seeded,
    );
  });
});
