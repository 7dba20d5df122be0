import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Step } from '../trace/step';
import { type RunEvent, type RunEventBody, runEventSchema } from './run-event';
import { RunState } from './run-state';

const started: RunEventBody = { type: 'started', flinkVersion: '2.3.0', cached: false };
const job: RunEventBody = { type: 'job', mode: 'streaming', job: 0, results: [0], operators: [] };
const openTrace: RunEventBody = { type: 'trace', result: 0, job: 0, inputs: [], open: true };
const stopped: RunEventBody = {
  type: 'ended',
  status: 'stopped',
  stopReason: 'rows',
  error: null,
  elapsedMs: 84,
  repeatable: false,
};

function result(index: number, key: number[] = []): RunEventBody {
  const columns = [{ name: 'n', type: 'INT' }];
  const statement = { panel: 'query', from: 0, to: 8 } as const;
  return { type: 'result', result: index, sink: null, columns, key, statement };
}

function rows(index: number, ...values: string[]): RunEventBody {
  return { type: 'rows', result: index, rows: values.map((n) => ({ kind: '+I', values: [n] })) };
}

function step(event: Step['event']): RunEventBody {
  const absent = { table: null, partition: null, kind: null, values: null, eventTime: null };
  const effects = { rowsAfter: 0, dropped: null, watermarks: {}, clocks: [] };
  return { type: 'step', step: { event, sent: false, ...absent, ...effects } };
}

function log(...bodies: RunEventBody[]) {
  return bodies.map((body, index) => runEventSchema.parse({ ...body, seq: index + 1, at: index }));
}

function fold(events: RunEvent[]) {
  const state = new RunState();
  for (const event of events) state.apply(event);
  return state;
}

const tablesOf = (state: RunState) =>
  state.results.map(({ table }) => table.rows().flatMap((row) => row.values));

describe('RunState', () => {
  it('moves from its place in the queue to one end state with a reason', () => {
    const events = log({ type: 'queued', place: 3 }, started, stopped);
    expect([1, 2, 3].map((count) => fold(events.slice(0, count)))).toMatchObject([
      { status: 'queued', place: 3, ended: false },
      { status: 'running', place: null, flinkVersion: '2.3.0', ended: false },
      { status: 'stopped', stopReason: 'rows', elapsedMs: 84, ended: true, seq: 3 },
    ]);
  });

  it('keeps interleaved results apart, each folded by its own key', () => {
    const state = fold(
      log(started, result(0), result(1, [0]), rows(1, 'b'), rows(0, 'a', 'a'), rows(1, 'b')),
    );
    expect(tablesOf(state)).toEqual([['a', 'a'], ['b']]);
    expect(state.results.map(({ changelog }) => changelog.length)).toEqual([2, 2]);
  });

  it('gathers what is said about a job', () => {
    const progress = { operators: [], inputs: [] };
    const state = fold(
      log(
        job,
        { type: 'explain', job: 0, text: 'plan', advice: [] },
        { type: 'progress', job: 0, progress, ended: true },
      ),
    );
    expect(state.jobs).toMatchObject([{ results: [0], explain: 'plan', progress, ended: true }]);
  });

  it('voids all output when the run begins again', () => {
    const before = [started, result(0), job, openTrace, rows(0, 'a'), step('row')];
    const restarted = { type: 'restarted', message: 'A new engine took over.' } as const;
    const state = fold(log(...before, restarted, result(0), rows(0, 'b')));
    expect(tablesOf(state)).toEqual([['b']]);
    expect(state).toMatchObject({
      jobs: [],
      trace: null,
      notices: [{ message: restarted.message }],
    });
  });

  it('closes the input at the end of input, or of the run', () => {
    const isOpen = (last: RunEventBody) => fold(log(started, openTrace, last)).trace?.open;
    expect([step('row'), step('end'), stopped].map(isOpen)).toEqual([true, false, false]);
  });

  it('ends the same however often a reconnect repeats events', () => {
    const events = log(started, result(0), openTrace, rows(0, 'a'), step('row'), rows(0, 'b'));
    const place = fc.nat(events.length);
    fc.assert(
      fc.property(fc.array(fc.tuple(place, place)), (connections) => {
        const state = new RunState();
        for (const [cursor, length] of [...connections, [0, events.length]]) {
          const after = Math.min(cursor, state.seq);
          for (const event of events.slice(after, after + length)) state.apply(event);
        }
        expect(state).toEqual(fold(events));
        expect(tablesOf(state)).toEqual([['a', 'b']]);
      }),
      { seed: 20240101 },
    );
  });
});
