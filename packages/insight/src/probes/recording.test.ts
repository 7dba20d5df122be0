import { expect, test } from 'vitest';
import { recordingOf } from './recording';

const columns = [{ name: 'k' }, { name: 'n' }];
const operators = [
  { id: 0, kind: 'aggregate', inputs: [], keys: ['k'], columns, upsertKey: ['k'] },
  { id: 1, kind: 'sink', inputs: [0], keys: ['k'], columns },
];
const entry = (id, n) => ({ id, section: 0, key: ['a'], values: [n] });

function stepOf(kind, n, state) {
  const probes = [
    { operator: 0, acts: [['emit', kind, ['a', n]]] },
    { operator: 1, acts: [['take', 0]] },
  ];
  return { probes, state: [{ operator: 0, ...state }] };
}

const STEPS = [
  stepOf('+I', '1', { sections: [{ title: 'Totals' }], put: [entry(0, '1')], rows: 1 }),
  { probes: [] },
  stepOf('+U', '2', { put: [entry(0, '2'), entry(1, '9')], expired: [1], rows: 1 }),
  stepOf('-D', '2', { removed: [0], rows: 0 }),
  {},
];

function growingRun() {
  const inputs = [];
  return (length) => ({
    jobs: [{ operators }],
    upstream: [],
    trace: { job: 0, inputs, steps: STEPS.slice(0, length) },
  });
}

test('tables and state can be read at any step, in any order', () => {
  const recording = recordingOf(growingRun()(5));
  const totals = [[], ['1'], ['1'], ['2'], []];
  for (const step of [3, 0, 2, -1, 1, 3, 2]) {
    const cells = (rows) => rows.map(({ values }) => values.at(-1));
    const read = [
      recording.table(0, step),
      recording.table(1, step),
      recording.state(0, step).entries,
    ];
    expect(read.map(cells)).toEqual(Array(3).fill(totals[step + 1]));
  }
  expect(recording.state(0, 1)).toMatchObject({
    put: [],
    rows: 1,
    sections: [{ title: 'Totals' }],
  });
  expect(recording.state(0, 2)).toMatchObject({
    put: [{ entry: entry(0, '2'), before: entry(0, '1') }, { before: undefined }],
    expired: [entry(1, '9')],
  });
  expect(recording.sizes(0)).toEqual([1, 1, 1, 0]);
});

test('a growing run keeps its recording, which ends with the last step that has probes', () => {
  const runWith = growingRun();
  const recording = recordingOf(runWith(1));
  expect(recordingOf(runWith(5))).toBe(recording);
  expect(recording.recordedSteps).toBe(4);
  expect(recording.changelog(1).map(({ step }) => step)).toEqual([0, 2, 3]);
  expect(recordingOf(runWith(5), 3)).toBeNull();
});
