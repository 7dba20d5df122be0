import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Malformed, readTestFile, testFileJsonSchema, TEST_FILE_LIMITS } from './index';

const FILE = `sql: jobs/totals.sql          # or a list
flink: ['1.20', '2.3']
tests:
  - name: a late order is left out
    keepOpen: true
    given:
      orders: |               # CSV
        id,ts
        1,2024-01-01 10:00:01
    expect:
      totals: |
        total
        3
`;

const read = (text) => readTestFile('a.test.yaml', text);
const withTest = (lines) => `sql: a.sql\ntests:\n  - name: t\n${lines.replace(/^/gm, '    ')}`;

describe('a test file', () => {
  test('gives each test its SQL, versions, rows and their places', () => {
    expect(read(FILE).tests).toMatchObject([
      {
        name: 'a late order is left out',
        files: [{ file: 'jobs/totals.sql' }],
        flinks: ['1.20', '2.3'],
        fields: { mode: 'streaming', keepOpen: true },
        given: [
          {
            table: 'orders',
            source: { text: 'id,ts\n1,2024-01-01 10:00:01\n', place: { line: 8, column: 9 } },
          },
        ],
        expect: [{ name: 'totals', form: 'table', source: { text: 'total\n3\n' } }],
      },
    ]);
  });

  test.each([
    ['CRLF', FILE.replaceAll('\n', '\r\n')],
    ['a byte order mark', `\uFEFF${FILE}`],
    ['versions without quotes', FILE.replace("['1.20', '2.3']", '[1.20, 2.3]')],
  ])('reads the same with %s', (_, text) => {
    expect(read(text)).toEqual(read(FILE));
  });

  test('hands what stands at its top down to each test, which may override it', () => {
    const { tests } = read(`query: SELECT 1
mode: BATCH
vars: {A: 010, B: x}
given: {rates: {file: rates.csv}, orders: id}
tests:
  - &first
    name: one
    vars: {B: y}
    messages: {orders: '{}'}
    expect: {result: {changelog: {file: c.csv}}}
  - <<: *first
    name: two
    mode: streaming
    clock: manual
    send: [{advanceMs: 5}, {table: orders, values: [9007199254740993, null]}]
`);
    expect(tests[0]).toMatchObject({ vars: { A: '010', B: 'y' }, fields: { mode: 'batch' } });
    expect(tests[0].given.map(({ table, form }) => `${table} ${form}`)).toEqual([
      'rates rows',
      'orders messages',
    ]);
    expect(tests[1].fields).toEqual({ mode: 'streaming', keepOpen: true, clock: 'manual' });
    expect(tests[1].send.map(({ input }) => input)).toEqual([
      { advanceMs: 5 },
      { table: 'orders', values: ['9007199254740993', null] },
    ]);
  });

  test.each([
    ['', '1:1: tests is missing'],
    ['- a', '1:1: A test file takes keys with values'],
    ['sql: a.sql\ntests: []', '2:8: tests must list at least one test'],
    ['sql: a.sql\ntests:\n\t- name: t', '3:1: YAML is indented with spaces'],
    ['sql: a.sql\nsql: b.sql', '2:1: sql is given twice'],
    ['sql: |\n  SELECT 1\ntests: [{name: t, error: x}]', "1:6: sql takes a file's path"],
    ['tests:\n  - name: t\n    error: x', '2:5: This test has no SQL'],
    ['sql: a.sql\ntests:\n  - error: x', '3:5: name is missing'],
    [withTest('given: {a: b}'), '3:5: This test expects nothing'],
    [withTest('expect: {}'), '3:5: This test expects nothing'],
    [withTest('expected: {a: b}'), '4:5: There is no key expected here. Did you mean expect?'],
    [withTest('keep_open: true'), '4:5: There is no key keep_open here. Did you mean keepOpen?'],
    [withTest('keepOpen: yes'), '4:15: keepOpen takes true or false'],
    [withTest('flink: [1.2]'), '4:13: Each item of flink takes 2.3 or 1.20'],
    [withTest('expect:\n  a:\n    changes: x'), '6:9: There is no key changes here'],
    [withTest('expect:\n  a: {file: x, changelog: y}'), '5:7: a takes rows, or one of'],
    [withTest('expect:\n  a:\n    n\n    1'), '5:7: YAML joins these lines into one'],
    [withTest('expect:\n  a: >\n    n\n    1'), '5:7: YAML joins these lines into one'],
    [withTest('expect:\n  a: [1]'), '5:10: a takes text or keys with values'],
    [withTest('error: x\nsend: [{table: a}]'), '5:12: Send a table with one of'],
    [withTest('error: x\ngiven: {a: b}\ndata: {a: c}'), '5:13: a is given twice'],
    [withTest('error: *nowhere'), '4:12: Nothing above is anchored as &nowhere'],
    [`${withTest('error: x')}\n  - name: t\n    error: y`, '5:5: Another test has this name'],
  ])('%j is malformed at %s', (text, mistake) => {
    expect(() => read(text)).toThrow(`a.test.yaml:${mistake}`);
  });

  test('takes an error beside expect or within it', () => {
    for (const lines of ['error: not found', 'expect: {error: not found}']) {
      expect(read(withTest(lines)).tests).toMatchObject([{ error: 'not found', expect: [] }]);
    }
  });

  test('is refused past its limits, however little text that takes', () => {
    const doubling = Array.from({ length: 40 }, (_, n) => `k${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
    expect(() => read(`k: &a0 x\n${doubling.join('\n')}`)).toThrow('200,000 values');
    expect(() => read('['.repeat(100_000))).toThrow('nested too deeply');
    expect(() => read(`${'- '.repeat(50_000)}x`)).toThrow('nested too deeply');
    expect(() => read('a: b\n'.repeat(100_000))).toThrow('400,000 YAML tokens');
    expect(() => read('x'.repeat(TEST_FILE_LIMITS.characters + 1))).toThrow('characters');
  });

  test('is read, or refused at a place within it, however it is damaged', () => {
    const pieces = [
      ...'\n\t :-|>#&*!?%@`"\'{}[],',
      '<<: ',
      '&a ',
      '*a',
      '---\n',
      '? ',
      '\0',
      '\uFEFF',
      'null',
      '__proto__',
      '!!set ',
      '!!binary ',
      '!!pairs ',
      'tests: ',
      'constructor: ',
    ];
    const edit = fc.tuple(
      fc.nat(FILE.length),
      fc.nat(12),
      fc.array(fc.constantFrom(...pieces), { maxLength: 3 }),
    );
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
        const text = edits.reduce(
          (rest, [at, cut, put]) => rest.slice(0, at) + put.join('') + rest.slice(at + cut),
          FILE,
        );
        try {
          expect(read(text).tests.length).toBeGreaterThan(0);
        } catch (error) {
          if (!(error instanceof Malformed)) throw error;
          expect(error.mistakes.length).toBeGreaterThan(0);
          for (const { place, message } of error.mistakes) {
            expect(place.line).toBeGreaterThan(0);
            expect(place.line).toBeLessThanOrEqual(text.split('\n').length);
            expect(message).toMatch(/[^ ][.?]$/);
          }
        }
      }),
      { seed: 17, numRuns: Number(process.env.FUZZ_RUNS ?? 600) },
    );
  });
});

test('the JSON Schema in the docs is the one that the command prints', () => {
  const shipped = readFileSync(
    new URL('../../../../docs/test-file.schema.json', import.meta.url),
    'utf8',
  );
  expect(JSON.parse(shipped)).toEqual(JSON.parse(JSON.stringify(testFileJsonSchema())));
});
