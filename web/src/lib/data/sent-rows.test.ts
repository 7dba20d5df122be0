import type { TraceState } from '@streamfiddle/core/runs';
import { expect, test } from 'vitest';
import { dataWithSentRows } from './sent-rows';

function traceOf(...rows: [table: string, value: string | null, extra?: object][]) {
  const input = (table: string) => ({
    table,
    columns: [{ name: 'v', type: 'STRING' }],
    primaryKey: [],
  });
  return {
    inputs: [...new Set(rows.map(([table]) => table))].map(input),
    steps: rows.map(([table, value, extra]) => ({
      event: 'row',
      table,
      kind: '+I',
      values: [value],
      partition: null,
      sent: false,
      ...extra,
    })),
  } as unknown as TraceState;
}

function keep(trace, ranData, { data = ranData, written = [], keptSteps = 0 } = {}) {
  return dataWithSentRows({ trace, ranData, written, keptSteps }, data);
}

const sent = { sent: true };

test('sent rows follow the table’s own, with no control column that is not needed', () => {
  expect(keep(traceOf(['t', 'a'], ['t', 'b,c', sent]), { t: 'v\na' }).data).toEqual({
    t: 'v\na\n"b,c"\n',
  });
});

test('order across tables, kinds and partitions are kept', () => {
  const trace = traceOf(
    ['t', 'a'],
    ['u', 'b', { sent: true, partition: '1' }],
    ['t', 'a', { sent: true, kind: '-D' }],
  );
  expect(keep(trace, { t: 'v\na' }).data).toEqual({
    t: 'v,_kind,_order\na,+I,1\na,-D,3\n',
    u: 'v,_partition,_order\nb,1,2\n',
  });
});

test('an order that the data already has stands, and sent rows follow it', () => {
  const trace = traceOf(['u', 'b'], ['t', 'a'], ['u', 'c', sent]);
  expect(keep(trace, { t: 'v,_order\na,70', u: 'v\nb' }).data).toEqual({
    u: 'v,_order\nb,\nc,73\n',
  });
});

test('rows that the script inserts are not kept a second time, and what is left out is named', () => {
  const trace = traceOf(
    ['t', 'inserted'],
    ['t', 'b', sent],
    ['t', null, { ...sent, event: 'watermark' }],
  );
  expect(keep(trace, {}, { written: ['t'] })).toEqual({
    data: {},
    rowCount: 0,
    leftOut: [
      expect.stringContaining('1 row sent to t: an INSERT fills it'),
      expect.stringContaining('1 sent watermark'),
    ],
  });
});

test('generated rows are kept too, since data takes their place', () => {
  expect(keep(traceOf(['t', 'made up'], ['t', 'b', sent]), {}).data).toEqual({
    t: 'v\nmade up\nb\n',
  });
});

test.each([
  ['the last row deleted', 'v\na\n', 'v\na\nc\n'],
  ['every row deleted', 'v\n', 'v\nc\n'],
  ['a cell changed and a row added', 'v\nA\nb\nnew\n', 'v\nA\nb\nnew\nc\n'],
  ['the row already kept by someone else', 'v\na\nb\nc\n', undefined],
])('edits made since the run stand: %s', (_, edited, kept) => {
  const trace = traceOf(['t', 'a'], ['t', 'b'], ['t', 'c', sent]);
  expect(keep(trace, { t: 'v\na\nb\n' }, { data: { t: edited } }).data.t).toBe(kept);
});

test('a row that was kept and then deleted does not return with the next', () => {
  const trace = traceOf(['t', 'a'], ['t', 'b', sent], ['t', 'a', sent]);
  expect(keep(trace, { t: 'v\na' }, { data: { t: 'v\na\n' }, keptSteps: 2 }).data).toEqual({
    t: 'v\na\na\n',
  });
});

const passes = (advanceMs, extra = sent) => [
  't',
  null,
  { event: 'clock', table: null, kind: null, values: null, advanceMs, ...extra },
];

test('time that was let pass is kept in its place, also after the last row', () => {
  const trace = traceOf(['t', 'a'], passes(3_600_000), ['u', 'b', sent], passes(1000));
  const { data } = keep(trace, { t: 'v\na' });
  expect(data).toEqual({
    t: 'v,_kind,_wait,_order\na,+I,,1\n,wait,3600000,2\n,wait,1000,4\n',
    u: 'v,_order\nb,3\n',
  });
  expect(keep(trace, { t: 'v\na' }, { data }).rowCount).toBe(0);
});

test('a wait that ends the data stays before the rows that were sent after it', () => {
  const trace = traceOf(['t', 'a'], passes(500, {}), ['u', 'b', sent]);
  expect(keep(trace, { t: 'v,_kind,_wait\na,,\n,wait,500' }).data).toEqual({
    t: 'v,_kind,_wait,_order\na,,,1\n,wait,500,2\n',
    u: 'v,_order\nb,3\n',
  });
});
