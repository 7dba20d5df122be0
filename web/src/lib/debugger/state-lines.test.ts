import { expect, test } from 'vitest';
import { describeChanges, stateLines } from './state-lines';

const entry = (id, key, value = 'v', section = 0) => ({ id, section, key: [key], values: [value] });
const stateOf = (fields) => ({
  sections: [{ counted: true }, { counted: false }],
  entries: [],
  put: [],
  removed: [],
  expired: [],
  ...fields,
});

test('a key’s lines stand together, with what the step took away still in its place', () => {
  const [changed, added, timer] = [entry(1, 'a', 'new'), entry(4, 'a'), entry(5, 'a', 'v', 1)];
  const state = stateOf({
    entries: [changed, entry(3, 'c'), added, timer],
    put: [{ entry: changed, before: entry(1, 'a') }, { entry: added }, { entry: timer }],
    expired: [entry(2, 'b')],
  });
  const [{ lines, held }] = stateLines(state, '');
  expect(lines.map(({ entry: { id }, mark }) => [id, mark])).toEqual([
    [1, 'changed'],
    [4, 'added'],
    [2, 'expired'],
    [3, null],
  ]);
  expect(held).toBe(3);
  expect(describeChanges(state)).toBe('1 added, 1 changed, 1 expired');
});

test('a large state shows what changed first, and a search reaches all of it', () => {
  const entries = Array.from({ length: 5000 }, (_, id) => entry(id, `Key ${id}.`));
  const state = stateOf({ entries, put: [{ entry: entries[4999] }] });
  const [{ lines, hidden }] = stateLines(state, '');
  expect(lines[0]).toMatchObject({ entry: { id: 4999 }, mark: 'added' });
  expect(lines.length + hidden).toBe(5000);
  expect(stateLines(state, ' key 3210.')[0].lines.map((line) => line.entry.id)).toEqual([3210]);
});
