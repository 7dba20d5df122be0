import { expect, test } from 'vitest';
import { arrivalOf, insertBursts, markBursts } from './bursts';

const [a, b] = [{ pace: { periodic: true } }, { pace: { periodic: true } }];

/** Takes `[input, row, scanned]` in arrival order, and tells which rows withhold their watermark. */
function withholding(...arrivals) {
  const events = arrivals.map(([input, row = {}, scanned = [row]], index) => {
    const before = arrivals.slice(0, index).findLast(([other]) => other === input);
    return { input, scanned, arrival: arrivalOf(row, before?.[1]) };
  });
  markBursts(events);
  return events.map(({ arrival }) => arrival.withholds);
}

test("a burst ends where the broker's timestamps are over 200 ms apart, either way", () => {
  const times = [1000, 1200, 1401, 1400, 900];
  expect(withholding(...times.map((brokerTime) => [a, { brokerTime }]))).toEqual([
    true,
    false,
    true,
    false,
    false,
  ]);
});

test("a wait ends every table's burst, and an INSERT only its own", () => {
  expect(withholding([a], [b, { waitMs: 1 }], [a])).toEqual([false, false, false]);
  expect(withholding([a], [b, { waitMs: 0 }], [a])).toEqual([true, false, false]);
  expect(withholding([a], [b, { burst: 'starts' }], [a])).toEqual([true, false, false]);
});

test('no watermark waits for a row that reaches no scan', () => {
  expect(withholding([a], [a, {}, []])).toEqual([false, false]);
  expect(withholding([a], [a, { waitMs: 5 }, []], [a])).toEqual([false, false, false]);
});

test('each of several merged INSERTs starts a burst', () => {
  const next = insertBursts([2, 1, 2]);
  expect(Array.from({ length: 5 }, () => next() === 'starts')).toEqual([
    true,
    false,
    true,
    true,
    false,
  ]);
});
