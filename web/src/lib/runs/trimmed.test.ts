import { ChangelogTable } from '@streamfiddle/core/runs';
import { expect, test } from 'vitest';
import { trimmed } from './trimmed';

function resultOf(...lines) {
  const changelog = lines.map((line) => ({ kind: line.slice(0, 2), values: [line.slice(3)] }));
  const table = new ChangelogTable();
  for (const change of changelog) table.apply(change);
  return { sink: null, columns: [], key: [], statement: null, changelog, table };
}

const valuesOf = ({ table }) => table.rows().map(({ values }) => values[0]);

test('an endless list keeps its latest rows', () => {
  const result = trimmed(resultOf('+I a', '+I b', '+I c', '+I d'), 2);
  expect(result.changelog).toHaveLength(2);
  expect(valuesOf(result)).toEqual(['c', 'd']);
});

test('a small table keeps the rows that old changes wrote', () => {
  const result = trimmed(resultOf('+I quiet', '+I 1', '-U 1', '+U 2'), 2);
  expect(result.changelog).toHaveLength(2);
  expect(valuesOf(result)).toEqual(['quiet', '2']);
});
