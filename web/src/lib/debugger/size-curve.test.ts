import { expect, test } from 'vitest';
import { staircase } from './size-curve';

test('the curve rises and falls with each step, scaled to its peak', () => {
  expect(staircase([1, 2, 0, 0])).toEqual({
    path: 'M0 1H0.1250V0.5000H0.3750V0.0000H0.6250V1.0000H0.8750V1.0000H1',
    peak: 2,
  });
  expect(staircase([])).toEqual({ path: 'M0 1H1', peak: 0 });
});

test('a long run keeps a peak of one step, in a short path', () => {
  const { path } = staircase(Array.from({ length: 5000 }, (_, step) => (step === 1234 ? 9 : 0)));
  expect(path.match(/V0\.0000/g)).toHaveLength(1);
  expect(path.match(/V/g).length).toBeLessThanOrEqual(120);
});
