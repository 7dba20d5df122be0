import { expect, test } from 'vitest';
import { createStreamRows, streamTables } from './index';

function tableOf(columns, more = {}) {
  return {
    name: 't',
    kind: 'table',
    connector: null,
    primaryKey: [],
    watermark: null,
    columns: Object.entries(columns).map(([name, type]) =>
      type.startsWith('AS ')
        ? { name, type: 'TIMESTAMP_LTZ(3)', origin: 'computed', expression: type.slice(3) }
        : { name, type, origin: 'physical', expression: null },
    ),
    ...more,
  };
}

function rowsOf(table, { schema = '', csv = null } = {}) {
  const rows = createStreamRows({ table, tables: [table], schema, csv });
  return (first, last, sent = [], sentBefore = 0) =>
    rows.read({ first, last, sentBefore, sent: new Map(sent) }).map(({ values }) => values);
}

const PAYMENTS = tableOf({
  transactionId: 'BIGINT',
  payeeId: 'INT',
  beneficiaryId: 'INT',
  paymentAmount: 'DOUBLE',
  note: 'STRING',
});

test('an event is the same whoever works it out, and wherever they start', () => {
  expect(rowsOf(PAYMENTS)(90, 130)).toEqual(rowsOf(PAYMENTS)(1, 130).slice(89));
});

test('a sent event takes the place of a generated one, and keeps its id', () => {
  const read = rowsOf(PAYMENTS);
  const [, second, third] = read(1, 3);
  expect(read(2, 3, [[2, { 3: '5.0', 4: null }]])).toEqual([
    [...second.slice(0, 3), '5.0', null],
    third,
  ]);
});

test("a sent event displaces none of a table's own rows", () => {
  const read = rowsOf(tableOf({ n: 'INT' }), { csv: 'n\n1\n2\n3\n' });
  expect(read(1, 4, [[2, { 0: '9' }]]).flat()).toEqual(['1', '9', '2', '3']);
  expect(read(3, 4, [], 1).flat()).toEqual(['2', '3']);
});

test("a datagen table's sequence and ranges are kept", () => {
  const options = {
    'fields.id.kind': 'sequence',
    'fields.id.start': '100',
    'fields.id.end': '101',
    'fields.die.min': '1',
    'fields.die.max': '6',
  };
  const rows = rowsOf(tableOf({ id: 'INT', die: 'INT' }, { connector: 'datagen', options }))(
    1,
    200,
  );
  expect(rows.slice(0, 3).map(([id]) => id)).toEqual(['100', '101', '102']);
  expect([...new Set(rows.map(([, die]) => die))].sort()).toEqual(['1', '2', '3', '4', '5', '6']);
});

test('the likeliest stream has event time, or else a generator, or else was declared first', () => {
  const tables = [
    { name: 'alerts' },
    { name: 'dice', connector: 'datagen' },
    { name: 'log', connector: 'print' },
    { name: 'payments' },
    { name: 'timed', watermark: { column: 'ts', expression: 'ts' } },
  ].map((more) => {
    const from = ['payments', 'alerts', 'log', 'dice', 'timed'].indexOf(more.name);
    return tableOf({}, { ...more, span: { from } });
  });
  expect(streamTables(tables).map(({ name }) => name)).toEqual([
    'timed',
    'dice',
    'payments',
    'alerts',
  ]);
});
