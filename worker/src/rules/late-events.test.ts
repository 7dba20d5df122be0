import { expect, test } from 'vitest';
import { lateEvents } from './late-events';

const said = (operator, lateRows) =>
  lateEvents({
    operators: [{ dropped: null, nextTimer: null, ...operator }],
    inputs: [{ table: 'clicks', lateRows, watermark: 1000, timeZone: 'UTC' }],
  });

test('late events are told only of a job that goes by event time', () => {
  expect(said({}, 5)).toBeUndefined();
  expect(said({ dropped: 0 }, 0)).toBeUndefined();
  expect(said({ dropped: 0 }, 1200)).toMatch(/^1,200 events of clicks .* 1970-01-01 00:00:01/);
  expect(said({ nextTimer: 2000 }, 1)).toMatch(/^One event of clicks/);
});
