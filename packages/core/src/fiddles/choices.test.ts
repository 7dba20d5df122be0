import { expect, test } from 'vitest';
import { choiceOf, differingChoices, madeChoices, madeChoicesInWords } from './choices';

test('a default, or a value that means nothing, is left out', () => {
  expect(madeChoices({ watermarks: 'every-event', clock: 'sundial', flink: 1.2 })).toEqual({});
  expect(choiceOf({ clock: 'sundial' }, 'clock')).toBe('real');
  expect(differingChoices({ flink: '2.3' }, {})).toEqual([]);
});

test('choices come in the order that short codes depend on', () => {
  const given = { flink: '1.20', clock: 'manual', watermarks: 'periodic' };
  expect(JSON.stringify(madeChoices(given))).toBe(
    '{"watermarks":"periodic","clock":"manual","flink":"1.20"}',
  );
  expect(madeChoicesInWords(given)).toEqual([
    'periodic watermarks',
    'a manual clock',
    'Flink 1.20',
  ]);
});
