import { expect, it } from 'vitest';
import { EventNumbers } from './event-numbers';

it('numbers an event by its line, and a sent one after every line so far', () => {
  const numbers = new EventNumbers();
  const steps = [
    ...[0, 1, 1, 4, 3].map((dataRow) => ({ event: 'row', table: 't', dataRow })),
    { event: 'watermark', table: 't' },
    { event: 'row', table: 'u' },
    { event: 'row', table: 't' },
  ];
  expect(steps.map((step) => numbers.next(step))).toEqual([1, 2, 2, 5, 4, null, 1, 6]);
});
