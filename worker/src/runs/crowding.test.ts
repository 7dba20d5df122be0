import { expect, test } from 'vitest';
import { runToYield } from './crowding';

const run = (owner, ageMs) => ({ owner, ageMs });

test('the oldest run of whoever holds most gives way', () => {
  const runs = [run('a', 90_000), run('a', 80_000), run('b', 5000), run('b', 9000), run('b', 7000)];
  expect(runToYield(runs, 'c')).toBe(runs[3]);
});

test.each([
  ['everyone holds one', [run('a', 9000), run('b', 9000)], 'c'],
  ['the newcomer would then hold most', [run('a', 9000), run('a', 9000), run('b', 9000)], 'b'],
  ['the newcomer holds them all', [run('a', 9000), run('a', 9000)], 'a'],
  ['they have only just started', [run('a', 100), run('a', 200)], 'b'],
])('no run gives way if %s', (_name, runs, newcomer) => {
  expect(runToYield(runs, newcomer)).toBeUndefined();
});
