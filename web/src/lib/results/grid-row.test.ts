import { expect, it } from 'vitest';
import { slotAssigner } from './grid-row';

it('keeps a drawn row in its slot, and refills the slots that were left, in order', () => {
  const assign = slotAssigner();
  const slotsOf = (...ids: number[]) =>
    assign(ids.map((id) => ({ id, values: [], change: id }))).map(({ slot }) => slot);
  expect(slotsOf(1, 2, 3)).toEqual([0, 1, 2]);
  expect(slotsOf(2, 3, 4, 5)).toEqual([1, 2, 0, 3]);
  expect(slotsOf(70, 71, 72, 73)).toEqual([1, 2, 0, 3]);
});
