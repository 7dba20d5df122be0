import { RunState } from '@streamfiddle/core/runs';
import { expect, test } from 'vitest';
import { snapshot } from './snapshot';

const statement = { panel: 'query', from: 0, to: 1 };
const result = (index) => ({
  type: 'result',
  result: index,
  sink: null,
  columns: [],
  key: [],
  statement,
});
const rows = (index, value) => ({
  type: 'rows',
  result: index,
  rows: [{ kind: '+I', values: [value] }],
});

function play(state, ...events) {
  for (const event of events) state.apply({ ...event, seq: state.seq + 1, at: 0 });
  return state;
}

test('a snapshot shares only the results that have not changed', () => {
  const fold = play(new RunState(), result(0), result(1), rows(0, 'a'), rows(1, 'b'));
  const before = snapshot(fold, new RunState());
  const after = snapshot(play(fold, rows(1, 'c')), before);
  expect(after.results[0]).toBe(before.results[0]);
  expect(before.results[1].changelog).toHaveLength(1);
  expect(after.results[1].changelog).toHaveLength(2);
});

test('a restarted run does not show its void rows, though their number is the same', () => {
  const fold = play(new RunState(), result(0), rows(0, 'void'));
  const before = snapshot(fold, new RunState());
  play(fold, { type: 'restarted', message: 'Again.' }, result(0), rows(0, 'new'));
  expect(snapshot(fold, before).results[0].changelog).toEqual([{ kind: '+I', values: ['new'] }]);
});
