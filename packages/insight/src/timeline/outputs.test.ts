import { expect, test } from 'vitest';
import { readOutputs } from './outputs';

/** Each argument is the changes of one step. */
function read(...steps) {
  const changelog = steps.flat().map((line) => {
    const [kind, ...values] = line.split(' ');
    return { kind, values: values.map((value) => (value === 'null' ? null : value)) };
  });
  return readOutputs(
    changelog,
    steps.map((_, at) => ({ rowsAfter: steps.slice(0, at + 1).flat().length })),
  );
}

test('the halves of updates find each other when a join sends all retractions first', () => {
  const outputs = read(['+I a 1', '+I b 1'], [], ['-U a 1', '-U b 1', '+U b 2', '+U a 2']);
  expect(outputs.map(({ partner }) => partner)).toEqual([null, null, 5, 4, 3, 2]);
  expect(outputs.map(({ step }) => step)).toEqual([0, 0, 2, 2, 2, 2]);
  expect(outputs.map(({ retracts }) => retracts)).toEqual([null, null, 0, 1, null, null]);
});

test('a delete and an unrelated insert are no pair, nor are rows of different steps', () => {
  const outputs = read(['+I a 1'], ['-D a 1', '+I b 1'], ['-U b 1'], ['+U b 2']);
  expect(outputs.filter(({ partner }) => partner !== null)).toEqual([]);
});

test('an outer join’s padded row pairs with the joined one, in both directions', () => {
  const outputs = read(['+I a null'], ['-D a null', '+I a x'], ['-D a x', '+I a null']);
  expect(outputs.map(({ partner }) => partner)).toEqual([null, 2, 1, 4, 3]);
});
