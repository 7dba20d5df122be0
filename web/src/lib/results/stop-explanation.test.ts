import { RunState } from '@streamfiddle/core/runs';
import { expect, test } from 'vitest';
import { explainStop } from './stop-explanation';

function stopped(stopReason, ...changes) {
  const run = new RunState();
  const rows = changes.map((change) => ({ kind: change.slice(0, 2), values: [change.slice(2)] }));
  [
    { type: 'result', result: 0, sink: null, columns: [], key: [] },
    { type: 'rows', result: 0, rows },
    { type: 'ended', status: 'stopped', stopReason, error: null },
  ].forEach((event, index) => run.apply({ ...event, seq: index + 1 }));
  return explainStop(run);
}

test('a limit that updates used up says that the values are not final, and points to batch', () => {
  expect(stopped('rows', '+I1', '-U1', '+U2')).toEqual({
    text: expect.stringMatching(/after 3 changes.*not final.*batch mode/),
    batchHelps: true,
  });
});

test('batch mode is not suggested where it would meet the same limit', () => {
  expect(stopped('rows', '+I1', '+I2').batchHelps).toBe(false);
  expect(stopped('time', '+I1', '-U1', '+U2').batchHelps).toBe(false);
  expect(stopped('user', '+I1')).toBeNull();
});
