import { RunState } from '@streamfiddle/core/runs';
import { describe, expect, it } from 'vitest';
import { failureText } from './failure-text';
import { ResultPrinter } from './result-printer';

const columns = [
  { name: 'word', type: 'STRING' },
  { name: 'n', type: 'BIGINT' },
];

const result = (index, changelogMode) => [
  { type: 'result', result: index, sink: null, columns, key: [] },
  { type: 'job', job: index, results: [index], operators: [{ kind: 'sink', changelogMode }] },
];
const rows = (index, ...changes) => ({
  type: 'rows',
  result: index,
  rows: changes.map(([kind, ...values]) => ({ kind, values })),
});
const finished = { type: 'ended', status: 'finished', stopReason: null, error: null };

/** Returns a function that applies events and gives what is then printed. */
function printing(format) {
  const state = new RunState();
  const printer = new ResultPrinter(format);
  return (...events) => {
    for (const event of events.flat()) state.apply({ seq: state.seq + 1, at: 0, ...event });
    return printer.print(state);
  };
}

describe('printing results', () => {
  it('prints rows at once where the plan only appends, and never twice', () => {
    const print = printing('csv');
    expect(print(result(0, ['+I']), rows(0, ['+I', 'a', '1']))).toBe('word,n\na,1\n');
    expect(print(rows(0, ['+I', 'b', '2']))).toBe('b,2\n');
    expect(print(rows(0, ['+I', 'c', '3']), finished)).toBe('c,3\n');
  });

  it('prints an updating result only as its final table', () => {
    const print = printing('json');
    expect(print(result(0, ['+I', '-U', '+U']), rows(0, ['+I', 'a', '1']))).toBe('');
    expect(print(rows(0, ['-U', 'a', '1'], ['+U', 'a', '9007199254740993']), finished)).toBe(
      '{"word":"a","n":9007199254740993}\n',
    );
  });

  it('keeps tables in script order, an empty one included', () => {
    const print = printing('csv');
    expect(print(result(0, ['+I']), result(1, ['+I']), rows(1, ['+I', 'b', '2']))).toBe('');
    expect(print({ type: 'progress', job: 0, ended: true })).toBe('word,n\n\nword,n\nb,2\n');
  });

  it('prints every change as it comes', () => {
    const print = printing('changelog');
    expect(print(result(0, ['+I', '-U', '+U']), rows(0, ['+I', 'a', '1']))).toBe(
      'op | word | n\n---+------+--\n+I | a    | 1\n',
    );
    expect(print(rows(0, ['-U', 'a', '1']), finished)).toBe('-U | a    | 1\n');
  });

  it('aligns wide characters, marks NULL, and spells out control characters', () => {
    const changes = rows(0, ['+I', '雪', '10'], ['+I', null, '0'], ['+I', '\n\u001b', '0']);
    expect(printing('table')(result(0, ['+I']), changes, finished).split('\n')).toEqual([
      'word   |  n',
      '-------+---',
      '雪     | 10',
      '<NULL> |  0',
      '\\n\\x1b |  0',
      '',
    ]);
  });
});

it('shows a failure under its line', () => {
  const error = {
    code: 'SQL_ERROR',
    message: 'No.',
    panel: 'query',
    line: 2,
    column: 9,
    hint: 'Try.',
  };
  const query = { name: 'q.sql', text: "SELECT 1;\n\t'雪' || nope" };
  expect(failureText(error, { query }).split('\n')).toEqual([
    'q.sql:2:9: SQL_ERROR: No.',
    "   '雪' || nope",
    '           ^',
    'Try.',
  ]);
});
