import { ChangelogTable } from '@streamfiddle/core/runs';
import { tableOf } from '../../../table-data/src/cells/table.fixture';
import { importFile } from '@streamfiddle/table-data/imports';
import { describe, expect, test } from 'vitest';
import { compareRows, readExpectedRows, readGivenRows } from './index';

const importer = async (bytes, options) => importFile(bytes, 1_000_000, options);
const place = { file: 'a.test.yaml', line: 10, column: 5 };
const inline = (text) => ({ source: { text, place, isBlock: true }, bytes: Buffer.from(text) });

async function compare(
  csv,
  types,
  changes,
  { isChangelog = false, zone = 'UTC', stepEnds = [] } = {},
) {
  const columns = Object.entries(types).map(([name, type]) => ({ name, type }));
  const changelog = changes.map(([kind, ...values]) => ({ kind, values }));
  const table = new ChangelogTable();
  for (const change of changelog) table.apply(change);
  const expected = await readExpectedRows(inline(csv), { columns, isChangelog }, {}, importer);
  expect(expected.unknown).toEqual([]);
  return compareRows(expected, { columns, changelog, table }, { isChangelog, zone, stepEnds });
}

describe('an expected value', () => {
  test.each([
    ['DECIMAL(10, 2)', '3.5', '3.50', true],
    ['DECIMAL(10, 2)', '3.51', '3.50', false],
    ['DECIMAL(10, 2)', '3.5001', '3.50', false],
    [
      'DECIMAL(38, 0)',
      '12345678901234567890123456789012345678',
      '12345678901234567890123456789012345679',
      false,
    ],
    ['BIGINT', '9007199254740993', '9007199254740992', false],
    ['INT', '3.0', '3', true],
    ['DOUBLE', '10000000', '1.0E7', true],
    ['DOUBLE', '0.3', '0.30000000000000004', false],
    ['BOOLEAN', 'true', 'TRUE', true],
    ['STRING', '3.5', '3.50', false],
    ['STRING', '""', null, false],
    ['STRING', '', null, true],
    ['STRING', 'NULL', null, false],
    ['INT NOT NULL', '', '0', false],
    ['INT', 'null', null, true],
    ['TIMESTAMP(3)', '2024-01-01T10:00', '2024-01-01 10:00:00.000', true],
    ['TIMESTAMP(3)', '2024-01-01 10:00:00.0001', '2024-01-01 10:00:00.000', false],
    ['TIMESTAMP_LTZ(6)', '2024-01-01T09:00:00.000001Z', '2024-01-01 10:00:00.000001', true],
    ['TIME(0)', '9:05', '09:05:00', true],
    ['ARRAY<DECIMAL(4, 2)>', '"[1.5, null]"', '[1.50, NULL]', true],
    ['ARRAY<INT>', '"[2, 1]"', '[1, 2]', false],
    ['ARRAY<STRING>', '"[""a,b"", ""c""]"', '[a,b, c]', true],
    ['ARRAY<STRING>', '[1.0]', '[1]', false],
    ['MAP<STRING, INT>', '"{""b"": 2, ""a"": 1}"', '{a=1, b=2}', true],
    [
      'ROW<a INT, t TIMESTAMP(3)>',
      '"{""t"": ""2024-01-01"", ""a"": 1}"',
      '(1, 2024-01-01 00:00:00.000)',
      true,
    ],
    ['ROW<a INT>', '"{""a"": 1, ""b"": 2}"', '(1)', false],
  ])('of %s, %s against %s, agrees: %s', async (type, cell, actual, agrees) => {
    const comparison = await compare(
      `k,v\nx,${cell}\n`,
      { k: 'STRING', v: type },
      [['+I', 'x', actual]],
      { zone: 'Europe/Oslo' },
    );
    expect(comparison.agrees).toBe(agrees);
  });
});

describe('expected rows', () => {
  const TYPES = { city: 'STRING', total: 'DECIMAL(6, 2)' };
  const ROWS = [
    ['+I', 'Oslo', '1.50'],
    ['+I', 'Köln', '2.00'],
    ['+I', 'Total', '3.50'],
  ];

  test.each([
    'total,city\n3.5,Total\n2,Köln\n1.5,Oslo\n',
    '\uFEFFCity;Total\r\nOslo;1,5\r\nKöln;2\r\nTotal;3,5\r\n',
    'city , total\nOslo , 1.5\nKöln , 2\nTotal, 3.5\n',
    'city\ttotal\nOslo\t1.5\nKöln\t2\nTotal\t3.5',
    'city\nKöln\nOslo\nTotal\n',
  ])('may be written %j', async (csv) => {
    expect((await compare(csv, TYPES, ROWS)).agrees).toBe(true);
  });

  test('count each copy of a row, and a header alone expects none', async () => {
    const twice = await compare('city\nOslo\nOslo\nKöln\n', TYPES, ROWS);
    const cities = (rows) => rows.map(({ values }) => values[0]);
    expect([cities(twice.missing), cities(twice.unexpected)]).toEqual([['Oslo'], ['Total']]);
    expect((await compare('city;total\n', TYPES, ROWS)).unexpected).toHaveLength(3);
    expect((await compare('city,total\n', TYPES, [])).agrees).toBe(true);
  });

  test('of a changelog keep their order, except for the inserts of one step', async () => {
    const swapped = 'op,city\n+I,Köln\n+I,Oslo\n+I,Total\n';
    const agrees = async (stepEnds) =>
      (await compare(swapped, TYPES, ROWS, { isChangelog: true, stepEnds })).agrees;
    expect([await agrees([]), await agrees([1, 3]), await agrees([0, 2, 3])]).toEqual([
      false,
      false,
      true,
    ]);
    const update = [
      ['-U', 'Oslo', '1.00'],
      ['+U', 'Oslo', '2.00'],
    ];
    const reversed = await compare('_kind;total\n+U;2\n-U;1\n', TYPES, update, {
      isChangelog: true,
      stepEnds: [2],
    });
    expect(reversed.disorder.actual.index).toBe(0);
    await expect(compare('city\nOslo\n', TYPES, ROWS, { isChangelog: true })).rejects.toThrow(
      'needs a _kind column',
    );
  });
});

describe('given rows', () => {
  const table = tableOf('t', { id: 'INT', note: 'STRING', day: 'DATE' });
  const read = (text, reading = {}) => readGivenRows(inline(text), table, reading, importer);

  test('are taken to the letter where they are table data already', async () => {
    const csv = 'id,note\n1,""\n,\n1,Total\n';
    expect(await read(csv)).toEqual({ csv, notes: [] });
  });

  test('are never guessed at', async () => {
    await expect(read('id;day\n1;01/02/2024\n')).rejects.toThrow('dates: day-first');
    expect((await read('id;day\n1;01/02/2024\n', { dates: 'day-first' })).csv).toBe(
      'id,day\n1,2024-02-01\n',
    );
  });

  test.each([
    ['id,note\n1,a\n\nx,b\n', 'a.test.yaml:13:5: Data of t, row 2, column id'],
    ['id,note,day,dya\n1,a,,\n', 'a.test.yaml:10:5: Data of t, header, column dya'],
  ])('%j are refused at their line', async (text, mistake) => {
    await expect(read(text)).rejects.toThrow(mistake);
  });
});
