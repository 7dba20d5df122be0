import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { runErrorSchema } from '@streamfiddle/core/runs';
import { codeTokens, positionAt } from '@streamfiddle/sql';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { explainFailure } from './explain-failure';
import type { Failure } from './failure';
import { MEANING_MISTAKES } from './meaning-mistakes.fixture';
import { closestSpelling, listOf } from './spelling';
import { STREAMING_MISTAKES } from './streaming-mistakes.fixture';
import { SYNTAX_MISTAKES } from './syntax-mistakes.fixture';

function explain(query: string, failure: Partial<Failure>, schema = '') {
  return explainFailure({
    fiddle: fiddleSchema.parse({ schema, query }),
    statement: { panel: 'query', from: 0, to: query.length },
    failure: { phase: 'planning', causes: [], position: null, ...failure },
    tables: [],
  });
}

describe('explainFailure', () => {
  it('gives the innermost cause that says something, and the rest as detail', () => {
    const causes = [
      { type: 'JobExecutionException', message: 'Job execution failed.' },
      {
        type: 'IllegalStateException',
        message: 'java.io.IOException: Too late.\n\tat a.B.c(B.java:1)',
      },
      { type: 'NullPointerException', message: '' },
    ];
    expect(explain('SELECT 1', { phase: 'running', causes })).toMatchObject({
      code: 'RUNTIME_ERROR',
      message: 'Too late.',
      from: 0,
      to: 8,
      detail: expect.stringMatching(
        /^JobExecutionException: Job [^]*Caused by: NullPointerException$/,
      ),
    });
  });

  it("passes on the guard's refusal at its place, with no text of Flink's", () => {
    const causes = [{ type: 'Refusal', message: 'Jars cannot be added.' }];
    const position = { line: 2, column: 1, endLine: 2, endColumn: 3 };
    expect(explain("ADD\nJAR 'a'", { phase: 'refused', causes, position })).toEqual({
      code: 'NOT_ALLOWED',
      message: 'Jars cannot be added.',
      panel: 'query',
      line: 2,
      column: 1,
      from: 4,
      to: 7,
    });
  });

  it('falls back to the statement where a position lies outside it', () => {
    const position = { line: 9, column: 1, endLine: 9, endColumn: 4 };
    const causes = [{ type: 'ValidationException', message: 'Something about a view.' }];
    expect(explain('SELECT 1', { causes, position })).toMatchObject({ from: 0, to: 8 });
  });

  it('gives only the cause and its place for a statement of enormous length', () => {
    const causes = [
      { type: 'SqlParserException', message: 'SQL parse failed. Encountered "time".' },
    ];
    const position = { line: 1, column: 8, endLine: 1, endColumn: 11 };
    const hintFor = (columns: number) =>
      explain(`SELECT ${'time, '.repeat(columns)}1`, { causes, position }).hint;
    expect(hintFor(100)).toContain('reserved word');
    expect(hintFor(16_000)).toBeUndefined();
  });

  it('says nothing of text that lies well past where the parser stopped', () => {
    const causes = [{ type: 'SqlParserException', message: 'SQL parse failed. Encountered "?".' }];
    const position = { line: 1, column: 10, endLine: 1, endColumn: 10 };
    const start = 'SELECT 1 ? 2 + 3 + 4 + 5 FROM t';
    const { hint, fix } = explain(start, { causes, position });
    for (const { query } of SYNTAX_MISTAKES) {
      const rest = query.replace(/;[^]*/, '');
      const error = explain(`${start} WHERE x IN ( ${rest} )`, { causes, position });
      expect(error, rest).toMatchObject({ from: 9, to: 10 });
      expect([error.hint, error.fix], rest).toEqual([hint, fix]);
    }
  });

  it('keeps its place and its edits inside the text, whatever it is given', () => {
    const mistake = fc.constantFrom(...SYNTAX_MISTAKES, ...MEANING_MISTAKES, ...STREAMING_MISTAKES);
    const message = fc.constantFrom(
      'SQL parse failed. Encountered "x".\nWas expecting:\n "AS" ...',
      "Column 'url' not found in any table",
      "Object 'clicks' not found",
      "Expression 'url' is not being grouped",
      'No match found for function signature ILIKE',
      'No match found for function signature ARRAY(<NUMERIC>)',
      'The window function requires the timecol is a time attribute type',
      'Sort on a non-time-attribute field is not supported.',
      'no primary key can be found',
      "Table sink 'c.d.totals' doesn't support consuming update changes by node Rank",
      "Cannot find table 'c.d.totals' in any of the catalogs",
      "Illegal use of 'NULL'",
    );
    fc.assert(
      fc.property(mistake, message, fc.nat(), fc.nat(), ({ schema = '', query }, message, a, b) => {
        const tokens = codeTokens(query);
        const cut = tokens[a % tokens.length]!;
        const damaged = query.slice(0, cut.from) + query.slice(cut.to);
        const start = positionAt(damaged, b % (damaged.length + 1));
        const position = { ...start, endLine: start.line, endColumn: start.column };
        const causes = [{ type: 'Exception', message }];
        const error = runErrorSchema.parse(explain(damaged, { causes, position }, schema));
        const lengths = { schema: schema.length, query: damaged.length };
        expect(error.from).toBeLessThanOrEqual(error.to!);
        expect(error.to).toBeLessThanOrEqual(lengths[error.panel!]);
        const ends = { schema: 0, query: 0 };
        for (const edit of error.fix?.edits.toSorted((x, y) => x.from - y.from) ?? []) {
          expect(edit.from).toBeGreaterThanOrEqual(ends[edit.panel]);
          expect(edit.to).toBeLessThanOrEqual(lengths[edit.panel]);
          ends[edit.panel] = edit.to;
        }
      }),
      { seed: 20240101, numRuns: 600 },
    );
  });
});

describe('spelling', () => {
  it.each([
    ['clikcs', ['clicks', 'orders'], 'clicks'],
    ['userId', ['user_id', 'user_ids'], 'user_id'],
    ['cost', ['host', 'post'], undefined],
    ['amount2', ['amount1'], undefined],
    ['id', ['ip'], undefined],
    ['amount', ['total'], undefined],
  ])('takes %s among %j for %s', (word, candidates, meant) => {
    expect(closestSpelling(word, candidates)).toBe(meant);
  });

  it('counts the end of a long list', () => {
    expect(listOf([...'abcdefghijk'])).toMatch(/^`a`, .* `h` and 3 more$/);
  });
});
