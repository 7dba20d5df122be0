import { expect, test } from 'vitest';
import { timeLeft } from './time-left';

test.each([
  [6_000_000, '1 h 40 min'],
  [3_659_999, '1 h'],
  [1500, '1 s 500 ms'],
  [30 * 86_400_000, '30 d'],
  [0, '0 s'],
])('%i ms are %s', (milliseconds, words) => {
  expect(timeLeft(milliseconds)).toBe(words);
});
