import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scaleTimeline } from './time-scale';

const scaleOf = (times) =>
  scaleTimeline({ moments: [], windows: [], timing: null, timeZone: 'UTC' }, times);

test('later is never further left, and everything lies on the axis', () => {
  const times = fc.array(
    fc.oneof(
      fc.nat(60_000),
      fc.nat(2 ** 30).map((n) => n * 3000),
    ),
    { maxLength: 12 },
  );
  fc.assert(
    fc.property(times, (given) => {
      const scale = scaleOf(given);
      const positions = [...given, ...scale.ticks(0.1)].sort((a, b) => a - b).map(scale.position);
      expect(positions).toEqual(positions.toSorted((a, b) => a - b));
      expect(positions.every((position) => position >= 0 && position <= 1)).toBe(true);
    }),
    { seed: 1 },
  );
});

test('a timestamp years ahead does not squeeze the others together', () => {
  const scale = scaleOf([0, 3000, 9000, 12_000, 6e11]);
  expect(scale.breaks).toHaveLength(1);
  expect(scale.position(12_000) - scale.position(0)).toBeGreaterThan(0.5);
});

test('ticks are round and keep their distance', () => {
  expect(scaleOf([1000, 9000, 20_000, 32_000]).ticks(0.2)).toEqual([10_000, 20_000, 30_000]);
});
