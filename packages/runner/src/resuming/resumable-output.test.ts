import { RunState } from '@streamfiddle/core/runs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ResumableOutput } from './resumable-output';
import { SentEvents } from './sent-events';

const SOURCE = { id: 0, inputs: [], table: 't' };
const opening = (operator = {}, connector = 'kafka') => [
  { type: 'tables', tables: [{ name: 't', connector }] },
  { type: 'notice', notice: { message: 'A stand-in.' } },
  { type: 'result', result: 0, sink: null, columns: [], key: [] },
  { type: 'job', job: 0, results: [0], operators: [{ ...SOURCE, ...operator }] },
  { type: 'trace', result: 0, job: 0, inputs: [], open: true },
];
const rows = (...values) => ({
  type: 'rows',
  result: 0,
  rows: values.map((value) => ({ kind: '+I', values: [`${value}`] })),
});
const step = (rowsAfter, event = 'row') => ({ type: 'step', step: { event, rowsAfter } });

function resume(first, second, later = []) {
  const state = new RunState();
  const types = [];
  const emit = (event) => {
    types.push(event.type);
    state.apply({ ...event, seq: state.seq + 1, at: 0 });
  };
  const output = new ResumableOutput({ emit }, true);
  for (const event of first) output.emit(event);
  output.beginNextAttempt(true);
  for (const event of second) output.emit(event);
  output.caughtUp();
  for (const event of later) output.emit(event);
  const values = state.results[0].changelog.map(({ values }) => values[0]);
  return { state, values, restarted: types.includes('restarted') };
}

test('the steps of an INSERT that feeds the result go on where they were', () => {
  const logOf = (...values) => [
    ...opening(),
    { type: 'upstream', job: 1, inputs: [] },
    ...values.map((value) => ({ type: 'upstream-step', job: 1, step: { values: [value] } })),
  ];
  const { state, restarted } = resume(logOf('a'), logOf('a', 'b'));
  expect(restarted).toBe(false);
  expect(state.upstream).toMatchObject([{ steps: [{ values: ['a'] }, { values: ['b'] }] }]);
});

test('wherever the first attempt was cut, and however rows were grouped, none is missing or repeated', () => {
  const logOf = (counts, size) => {
    let made = 0;
    return counts.flatMap((count) => {
      const values = Array.from({ length: count }, () => made++);
      const groups = values.flatMap((_, at) => (at % size ? [] : [values.slice(at, at + size)]));
      return [...groups.map((group) => rows(...group)), step(made)];
    });
  };
  const size = fc.integer({ min: 1, max: 4 });
  fc.assert(
    fc.property(fc.array(fc.nat(5)), size, size, fc.nat(30), (counts, one, other, cut) => {
      const first = [...opening(), ...logOf(counts, one).slice(0, cut)];
      const second = [...opening(), ...logOf(counts, other)];
      const { state, values, restarted } = resume(first, second, [opening()[1], rows('last')]);
      const all = second.flatMap(({ rows = [] }) => rows.map(({ values }) => values[0]));
      expect([restarted, values]).toEqual([false, [...all, 'last']]);
      expect(state.trace.steps).toHaveLength(counts.length);
      expect(state.notices).toMatchObject([{ message: 'A stand-in.' }, { message: /goes on/ }]);
    }),
    { seed: 18 },
  );
});

const real = { type: 'notice', notice: { message: 'Real.', real: true } };

test.each([
  ['gives another row', [...opening(), rows(1, 3)]],
  ['gives fewer rows', [...opening(), rows(1, 2, 3)]],
  ['misses a step that the wall clock made', [...opening(), rows(1, 2), step(2, 'idle')]],
  ['reads the clock', [...opening({ readsClock: true }), rows(1, 2)]],
  ['reads a generator', [...opening({}, 'datagen'), rows(1, 2)]],
  ['reads real Kafka', [...opening(), real, rows(1, 2)]],
])('a run that %s says that it started again', (_, first) => {
  const { state, values, restarted } = resume(first, [...opening(), rows(1, 2)]);
  expect([restarted, values]).toEqual([true, ['1', '2']]);
  expect(state.notices).toMatchObject([{ message: /started again/ }, { message: 'A stand-in.' }]);
});

test('sent events are limited in number and in bytes, but their end is always taken', () => {
  const sent = new SentEvents({ sentEvents: 2, tableDataBytes: 100 });
  const row = (length) => ({ table: 't', values: ['é'.repeat(length)] });
  expect(() => sent.add(row(40))).toThrow(
    'This event has 107 bytes, and the run can take 100 more',
  );
  sent.add(row(30));
  sent.takeBack();
  sent.add(row(10));
  sent.add(row(10));
  expect(() => sent.add(row(0))).toThrow('A run takes 2 sent events');
  sent.add({ end: true });
  expect(sent.all).toHaveLength(3);
});
