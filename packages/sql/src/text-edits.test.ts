import { expect, test } from 'vitest';
import { setModeEdits } from './mode-settings';
import { applyEdits, rangeAfterEdits } from './text-edits';

test.each([
  ['before it', [{ from: 0, to: 1, insert: 'xxx' }], 'cd'],
  ['within it', [{ from: 3, to: 4, insert: '`c`' }], '`c`d'],
  [
    'at both ends',
    [
      { from: 3, to: 3, insert: '(' },
      { from: 5, to: 5, insert: ')' },
    ],
    '(cd)',
  ],
  [
    'across both ends',
    [
      { from: 2, to: 4, insert: 'C' },
      { from: 4, to: 6, insert: 'D' },
    ],
    'CD',
  ],
  ['after it', [{ from: 6, to: 8, insert: '' }], 'cd'],
])('a range follows edits %s', (_, edits, covered) => {
  const { from, to } = rangeAfterEdits({ from: 3, to: 5 }, edits);
  expect(applyEdits('ab cd ef', edits).slice(from, to)).toBe(covered);
});

test('every SET of the mode is rewritten, in either spelling, and nothing else', () => {
  const script = (mode) => `SET 'execution.runtime-mode' = '${mode}';
    -- SET 'execution.runtime-mode' = 'streaming';
    set execution.runtime-mode=${mode}; SET 'pipeline.name' = 'streaming';`;
  const before = script('STREAMING');
  expect(applyEdits(before, setModeEdits(before, 'batch'))).toBe(script('batch'));
});
