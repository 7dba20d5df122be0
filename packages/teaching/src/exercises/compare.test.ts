import { RunState } from '@streamfiddle/core/runs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readAnswer } from './answer';
import { compareAnswers } from './compare';
import { shortenedDataSets } from './data-sets';
import { exerciseSchema } from './exercise';

const TABLE = { compare: 'table', ordered: false } as const;
const CHANGELOG = { compare: 'changelog', ordered: false } as const;

function result(columns, steps, sink = null, key = []) {
  return {
    sink,
    key,
    columns: columns.map((column) => ({ name: column.split(':')[0], type: column.split(':')[1] })),
    steps: steps.map((step) => step.map(([kind, ...values]) => ({ kind, values }))),
  };
}
const table = (columns, rows) => ({
  results: [result(columns, [rows.map((row) => ['+I', ...row])])],
});
const changelog = (...steps) => ({ results: [result(['k:STRING'], steps)] });

describe('values', () => {
  it.each([
    ['INT', '3', 'DECIMAL(10, 2)', '3.00', true],
    ['BIGINT NOT NULL', '10000000000', 'DOUBLE', '1.0E10', true],
    ['DECIMAL(5, 4)', '0.0001', 'DOUBLE', '1.0E-4', true],
    ['DOUBLE', '-0.0', 'INT', '0', true],
    ['DOUBLE', '0.30000000000000004', 'DECIMAL(2, 1)', '0.3', true],
    ['DOUBLE', '2.9999999999999996', 'INT', '3', true],
    ['FLOAT', '0.1', 'DOUBLE', '0.10000000149011612', true],
    ['DOUBLE', 'NaN', 'FLOAT', 'NaN', true],
    ['ARRAY<INT>', '[1, 20]', 'ARRAY<DECIMAL(3, 1)>', '[1.0, 20.0]', true],
    ['TIMESTAMP(3)', '2025-01-01 10:00:00.000', 'TIMESTAMP(0)', '2025-01-01 10:00:00', true],
    ['TIMESTAMP(3)', '2025-01-01 10:00:00.500', 'TIMESTAMP(1)', '2025-01-01 10:00:00.5', true],
    ['DECIMAL(38, 6)', '-0.666667', 'DOUBLE', '-0.6666666666666666', true],
    ['DECIMAL(38, 6)', '0.033333', 'DECIMAL(21, 13)', '0.0333333333333', true],
    ['DECIMAL(38, 6)', '0.666666', 'DOUBLE', '0.6666666666666666', false],
    ['DECIMAL(10, 2)', '0.67', 'DOUBLE', '0.6666666666666666', false],
    ['DECIMAL(10, 7)', '1.0000001', 'DECIMAL(10, 7)', '1.0000002', false],
    ['INT', '1', 'DECIMAL(10, 7)', '1.0000001', false],
    ['ROW<`a` INT, `b` STRING>', '(1, x)', 'ROW<`c` DOUBLE, `d` CHAR(1)>', '(1.0, x)', true],
    ['ROW<`a` INT, `b` STRING>', '(1, 07)', 'ROW<`a` INT, `b` STRING>', '(1, 7)', false],
    ['MAP<STRING, INT>', '{a=1, b=NULL}', 'MAP<STRING, DOUBLE>', '{b=NULL, a=1.0}', true],
    ['MAP<STRING, INT>', '{a=1, b=2}', 'MAP<STRING, INT>', '{a=2, b=1}', false],
    ['MULTISET<INT>', '{1=2, 2=1}', 'MULTISET<DOUBLE>', '{2.0=1, 1.0=2}', true],
    ['ARRAY<TIME(0)>', '[10:00:00]', 'ARRAY<TIME(3)>', '[10:00:00.000]', true],
    ['ARRAY<INT>', '[1, 2]', 'ARRAY<INT>', '[2, 1]', false],
    ['ARRAY<STRING>', '[a,b]', 'ARRAY<STRING>', '[a,c]', false],
    ['BIGINT', '9007199254740993', 'BIGINT', '9007199254740992', false],
    ['BIGINT', '9007199254740993', 'DOUBLE', '9.007199254740992E15', false],
    ['FLOAT', '1234567.5', 'FLOAT', '1234568.5', false],
    ['INT', '10', 'INT', '100', false],
    ['INT', '-1', 'INT', '1', false],
    ['DOUBLE', '3.5', 'INT', '3', false],
    ['STRING', '007', 'STRING', '7', false],
    ['INTERVAL SECOND(3)', '+1 00:00:01.000', 'INTERVAL SECOND(3)', '+1 00:00:10.000', false],
    ['STRING', null, 'STRING', 'NULL', false],
    ['STRING', null, 'STRING', '', false],
    ['INT', null, 'INT', '0', false],
  ])('%s %s against %s %s: %s', (leftType, left, rightType, right, equal) => {
    const [a, b] = [table([`a:${leftType}`], [[left]]), table([`b:${rightType}`], [[right]])];
    expect(compareAnswers(a, b, TABLE).passed).toBe(equal);
    expect(compareAnswers(b, a, TABLE).passed).toBe(equal);
  });
});

describe('tables', () => {
  it('passes exactly when both hold the same rows equally often', () => {
    const rows = fc.array(fc.constantFrom('a', 'b', 'c'), { maxLength: 4 });
    const answer = (cells) =>
      table(
        ['k:STRING'],
        cells.map((cell) => [cell]),
      );
    fc.assert(
      fc.property(rows, rows, (left, right) => {
        const { passed, missing, unexpected } = compareAnswers(answer(left), answer(right), TABLE);
        expect(passed).toBe(left.toSorted().join() === right.toSorted().join());
        expect([...right, ...missing.flat()].sort()).toEqual(
          [...left, ...unexpected.flat()].sort(),
        );
      }),
      { seed: 8, numRuns: 300 },
    );
  });

  it('minds the order only when asked to', () => {
    const [a, b] = [table(['k:INT'], [['1'], ['2']]), table(['k:INT'], [['2'], ['1']])];
    expect(compareAnswers(a, b, TABLE).passed).toBe(true);
    expect(compareAnswers(a, b, { ...TABLE, ordered: true }).failure).toBe('order');
  });

  it('compares what is left after retractions', () => {
    const updated = changelog([['+I', 'a']], [['-U', 'a']], [['+U', 'b']]);
    expect(compareAnswers(table(['k:STRING'], [['b']]), updated, TABLE).passed).toBe(true);
  });

  it('says when the columns are too few or in another order', () => {
    const expected = table(['k:STRING', 'n:INT'], [['a', '1']]);
    expect(compareAnswers(expected, table(['k:STRING'], [['a']]), TABLE).message).toBe(
      'The result needs 2 columns, and yours has 1.',
    );
    expect(
      compareAnswers(expected, table(['n:INT', 'k:STRING'], [['1', 'a']]), TABLE).message,
    ).toBe('The columns must come in this order: k, n.');
  });

  it.each([
    [
      ['x:INT', 'y:TIMESTAMP(0)'],
      ['1', '2025-01-01 10:00:00'],
      'The columns must come in this order: t, n.',
    ],
    [['x:TIMESTAMP(0)', 'y:BIGINT'], ['2025-01-01 10:00:00', '2'], 'be there. Look at column 2.'],
    [
      ['x:STRING', 'y:INT'],
      ['2025-01-01 10:00:00', '1'],
      'be there. Column 1 should be a timestamp, and yours is a string.',
    ],
    [['x:STRING', 'y:INT'], ['ten', '2'], 'that should not be there.'],
  ])('points to what is wrong with %s holding %s', (columns, row, ending) => {
    const expected = table(['t:TIMESTAMP(3)', 'n:INT'], [['2025-01-01 10:00:00.000', '1']]);
    const { message } = compareAnswers(expected, table(columns, [row]), TABLE);
    expect(message.slice(-ending.length)).toBe(ending);
  });

  it('fails a script with no result, even where no rows are expected', () => {
    expect(compareAnswers(table(['k:INT'], []), { results: [] }, TABLE).failure).toBe('no-result');
  });

  it('matches sinks by name', () => {
    const write = (sink, value) => result(['k:STRING'], [[['+I', value]]], sink);
    const expected = { results: [write('a', '1'), write('b', '3')] };
    const reordered = { results: [write('b', '3'), write('a', '1')] };
    expect(compareAnswers(expected, reordered, TABLE).passed).toBe(true);
    expect(compareAnswers(expected, { results: reordered.results.slice(1) }, TABLE).message).toBe(
      'Nothing is written to b.',
    );
  });
});

describe('changelogs', () => {
  const [a, b, c] = ['a', 'b', 'c'].map((value) => ['+I', value]);

  it('minds the order of steps, but not the order within one', () => {
    const expected = changelog([a, b], [c]);
    expect(compareAnswers(expected, changelog([b, a], [c]), CHANGELOG).passed).toBe(true);
    expect(compareAnswers(expected, changelog([c], [a, b]), CHANGELOG).failure).toBe('order');
  });

  it('reports changes that leave no trace in the table', () => {
    const verdict = compareAnswers(changelog([a]), changelog([b], [['-D', 'b'], a]), CHANGELOG);
    expect(verdict.unexpected).toEqual([
      { kind: '+I', values: ['b'] },
      { kind: '-D', values: ['b'] },
    ]);
  });

  it('leaves out what only the end of input released, where the input stays open', () => {
    const run = new RunState();
    const rows = ['a', 'b'].map((value) => ({ kind: '+I', values: [value] }));
    [
      { type: 'result', result: 0, sink: null, columns: [], key: [] },
      { type: 'trace', result: 0, job: 0, inputs: [], open: false },
      { type: 'rows', result: 0, rows },
      { type: 'step', step: { event: 'row', rowsAfter: 1 } },
      { type: 'step', step: { event: 'end', table: null, rowsAfter: 2 } },
    ].forEach((event, index) => run.apply({ ...event, seq: index + 1, at: 0 }));
    expect(readAnswer(run, true).results[0].steps).toEqual([[rows[0]]]);
    expect(readAnswer(run, false).results[0].steps).toEqual([[rows[0]], [rows[1]]]);
  });
});

it('shortens visible data without respelling a cell', () => {
  const data = { t: 'a,b\n"x\ny",""\n2,\n3,c\n4,d\n' };
  const exercise = exerciseSchema.parse({ title: 't', prompt: '', solution: 'TABLE t', data });
  expect(shortenedDataSets(exercise).map(({ t }) => t)).toEqual([
    'a,b\n"x\ny",""\n2,\n',
    'a,b\n"x\ny",""\n2,\n3,c\n',
    'a,b\n"x\ny",""\n',
    'a,b\n3,c\n4,d\n',
    'a,b\n4,d\n',
    'a,b\n',
  ]);
  const changes = { ...exercise, data: { t: '_kind,a\n+I,1\n-D,1\n' } };
  expect(shortenedDataSets(changes).map(({ t }) => t)).not.toContain('_kind,a\n-D,1\n');
});
