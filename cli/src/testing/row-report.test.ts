import { ChangelogTable } from '@streamfiddle/core/runs';
import { compareRows } from '@streamfiddle/test-files/rows';
import { expect, test } from 'vitest';
import { reportRows } from './row-report';

const columns = [
  { name: 'id', type: 'INT' },
  { name: 'city', type: 'STRING' },
];

function report(expected, actual) {
  const inserts = (rows) => rows.map((values) => ({ kind: '+I', values }));
  const table = new ChangelogTable();
  for (const change of inserts(actual)) table.apply(change);
  const options = { isChangelog: false, zone: 'UTC', stepEnds: [] };
  const comparison = compareRows(
    { positions: [0, 1], changes: inserts(expected) },
    { columns, changelog: [], table },
    options,
  );
  return reportRows(comparison, false, (text) => text);
}

test('rows that are alike stand side by side, and the others alone', () => {
  expect(
    report(
      [
        ['1.0', 'Oslo'],
        ['2', 'Rome'],
      ],
      [
        ['3', 'Bern\u001b'],
        ['1', 'Oslo '],
      ],
    ),
  ).toEqual({
    summary: 'lacks 2 rows and has 2 unexpected rows',
    lines: [
      '           | id | city',
      '-----------+----+---------',
      'expected   |  1 | Oslo',
      'got        |  1 | "Oslo "',
      'missing    |  2 | Rome',
      'unexpected |  3 | Bern\\x1b',
    ],
  });
});

test.each([
  [
    ['1', 'Ko\u0308ln'],
    ['1', 'Köln'],
    'In city, the texts only look alike: character 2 is U+00F6, and U+006F is expected.',
  ],
  [['1', 'NULL'], ['1', null], 'In city, write NULL as an empty cell, and empty text as "".'],
  [['one', 'Oslo'], ['1', 'Oslo'], 'In id, the expected "one" is not a number.'],
])('%j against %j is explained', (expected, actual, advice) => {
  expect(report([expected], [actual]).lines.at(-1)).toBe(advice);
});
