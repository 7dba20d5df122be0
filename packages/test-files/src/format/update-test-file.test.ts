import { writeCsv } from '@streamfiddle/table-data/cells';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTestFile, updateTestFile } from './index';

const HEAD = '# Why this file exists.\nsql:    a.sql   # oddly spaced\ntests:\n- name: t\n';
const path = (name) => ['tests', 0, 'expect', name];
const update = (text, csv = 'n\n2\n', at = path('a')) =>
  updateTestFile('f', text, [{ path: at, csv }]);

test.each([
  [
    '    a: |   # kept\n       n\n       1\n\n    # below\n    b: x\n',
    '    a: |   # kept\n       n\n       2\n\n    # below\n    b: x\n',
  ],
  ['    a:\n    b: x\n', '    a: |\n      n\n      2\n    b: x\n'],
  ['    a: # fill me\n    b: x\n', '    a: | # fill me\n      n\n      2\n    b: x\n'],
  ['    a: "n\\n#1" # kept', '    a: | # kept\n      n\n      2\n'],
  ['    a: |-\n      n\n      # a row, and no comment\n', '    a: |\n      n\n      2\n'],
  ['    { a: n, b: x } # flow\n', '    { a: "n\\n2\\n", b: x } # flow\n'],
])('changes only the rows of %j', (before, after) => {
  expect(update(`${HEAD}  expect:\n${before}`).updated).toBe(`${HEAD}  expect:\n${after}`);
});

test('leaves rows that an anchor shares, and replaces an alias of them', () => {
  const text = `${HEAD}  expect:\n    a: &rows n\n    b: *rows\n`;
  const shared = update(text);
  expect([shared.updated, shared.refused.size]).toEqual([text, 1]);
  expect(update(text, 'n\n2\n', path('b')).updated).toContain(
    'a: &rows n\n    b: |\n      n\n      2\n',
  );
});

test('writes any rows so that they read back the same', () => {
  const cell = fc.option(
    fc.string({ unit: fc.constantFrom(...' \n\r\t#:|-"\',é\0\u0085\u2028\uFEFFa'), maxLength: 4 }),
  );
  fc.assert(
    fc.property(fc.array(cell, { maxLength: 4 }), (cells) => {
      const csv = writeCsv(
        ['n'],
        cells.map((each) => [each]),
      );
      const { updated } = update(`${HEAD}  expect:\n    a: |\n      n\n    b: x\n`, csv);
      const sources = readTestFile('f', updated).tests[0].expect.map(({ source }) => source.text);
      expect(sources).toEqual([csv, 'x']);
    }),
    { seed: 17, numRuns: 300 },
  );
});
