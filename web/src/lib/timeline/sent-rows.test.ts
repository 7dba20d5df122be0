import type { TraceState } from '@streamfiddle/core/runs';
import { expect, test } from 'vitest';
import { dataWithSentRows } from './sent-rows';

function traceOf(...rows: [table: string, value: string | null, extra?: object][]) {
  const input = (table: string) => ({ table, columns: [{ name: 'v' }], primaryKey: [] });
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

test('sent rows follow the table’s own, with no control column that is not needed', () => {
  expect(
    dataWithSentRows(traceOf(['t', 'a'], ['t', 'b,c', { sent: true }]), { t: 'v\na' }),
  ).toEqual({ t: 'v\na\n"b,c"\n' });
});

test('order across tables, kinds and partitions are kept', () => {
  const trace = traceOf(
    ['t', 'a'],
    ['u', 'b', { sent: true, partition: '1' }],
    ['t', 'a', { sent: true, kind: '-D' }],
  );
  expect(dataWithSentRows(trace, { t: 'v\na' })).toEqual({
    t: 'v,_kind,_order\na,+I,1\na,-D,3\n',
    u: 'v,_partition,_order\nb,1,2\n',
  });
});

test('rows that the script inserts are not kept a second time', () => {
  expect(dataWithSentRows(traceOf(['t', 'inserted'], ['t', 'b', { sent: true }]), {})).toBeNull();
});
