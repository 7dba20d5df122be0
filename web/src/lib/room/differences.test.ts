import { expect, test } from 'vitest';
import { markLines, markRows } from './differences';

test('lines are marked, whether or not the text ends in a line break', () => {
  expect(markLines('a\nb', 'a\nb\nc').map(({ mark }) => mark)).toEqual([null, null, 'added']);
  expect(markLines('a\n\nb', 'a\nb')).toEqual([
    { text: 'a', mark: null },
    { text: '', mark: 'removed' },
    { text: 'b', mark: null },
  ]);
});

test('equal rows match one for one, and NULL is not its name', () => {
  expect(markRows([['1'], ['1'], [null]], [['null'], ['1']])).toEqual([
    { values: ['1'], mark: 'removed' },
    { values: [null], mark: 'removed' },
    { values: ['null'], mark: 'added' },
    { values: ['1'], mark: null },
  ]);
});
