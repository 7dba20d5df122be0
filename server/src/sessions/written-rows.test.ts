import { ChangelogTable } from '@streamfiddle/core/runs';
import { expect, it } from 'vitest';
import { writtenRows } from './written-rows';

function rowsOf(type, changes, key = [], zones = []) {
  const changelog = changes.map(([kind, value]) => ({ kind, values: [value] }));
  const table = new ChangelogTable(key);
  for (const change of changelog) table.apply(change);
  return writtenRows({ columns: [{ name: 'c', type }], key, changelog, table }, zones);
}

it.each([
  ['ARRAY<INT>', '[1, NULL]', true],
  ['ARRAY<STRING>', '[a, b]', false],
  ['STRING', 'NULL', true],
  ['TIMESTAMP_LTZ(3)', '2024-07-01 02:30:00.000', true],
  ['TIMESTAMP_LTZ(3)', '2024-10-27 02:30:00.000', false],
])('the text of %s %s says exactly what it is: %s', (type, value, exact) => {
  const rows = rowsOf(type, [['+I', value]], [], ['GMT+08:00', 'Europe/Berlin']);
  expect(rows).toEqual(exact ? [[value]] : undefined);
});

it('folds updates, unless they delete a key that the table may have had', () => {
  const changes = [
    ['+I', '1'],
    ['-D', '1'],
    ['+I', '2'],
  ];
  expect(rowsOf('INT', changes)).toEqual([['2']]);
  expect(rowsOf('INT', changes, [0])).toBeUndefined();
});
