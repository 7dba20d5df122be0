import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseDataType } from '../cells/data-type';
import { readCell } from '../cells/cell';
import { readCsv } from '../cells/csv';
import { ImportError } from './import-error';
import { importFile } from './import-file';

const read = (file, options) => importFile(Buffer.from(file), 100_000, options);
const types = ({ columns }) => columns.map(({ name, type }) => `${name} ${type}`);
const messages = ({ notices }) => notices.map(({ message }) => message).join('\n');

const clean = `order_id,city,price,day
9007199254740993,Köln €,1234.50,2024-01-31
2,"Oslo, Øst",-0.75,2024-02-03
3,,7.00,2024-12-01
`;
const semicolons = `order_id;city;price;day
9007199254740993;Köln €;1.234,50;31.01.2024
2;Oslo, Øst;-0,75;03.02.2024
3;;7,00;01.12.2024
`;
const withDays = (...days) => clean.replace(/2024-\d\d-\d\d/g, () => days.shift());

test('infers types that lose nothing', () => {
  expect(read(clean)).toMatchObject({ csv: clean, rowCount: 3, notices: [] });
  expect(types(read(clean))).toEqual([
    'order_id BIGINT',
    'city STRING',
    'price DECIMAL(10, 2)',
    'day DATE',
  ]);
});

test.each([
  ['a byte order mark', `\uFEFF${clean}`],
  ['UTF-16', Buffer.from(`\uFEFF${clean}`, 'utf16le')],
  ['UTF-16, big-endian and unmarked', Buffer.from(clean, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(clean.replace('€', '\x80'), 'latin1')],
  ['decomposed accents', clean.normalize('NFD')],
  ['mixed line endings', clean.replace('\n', '\r\n').replace('31\n', '31\r')],
  ['semicolons and decimal commas', semicolons],
  ['tabs', semicolons.replaceAll(';', '\t')],
  ['a separator hint', `sep=;\n${semicolons}`],
  ['a title', `Orders, all regions\n\n${clean}`],
  ['padded export details', `Orders;;;\nExported:;2024-01-01;;\n;;;\n${semicolons}`],
  ['blank rows', `\n${clean.replace('\n2', '\n\n  \n2')},,,\n`],
  ['a trailing separator', clean.replaceAll('\n', ',\n')],
  ['every cell quoted', semicolons.replace(/(^|;)([^;\n]*)/gm, '$1"$2"').slice(0, -2)],
  ['spaces around cells', clean.replace(/,(?! )/g, ' , ')],
  ['a header in words', clean.replace('order_id,city,price', 'Order ID, CITY ,Price (€)')],
  ['a row of totals', `${clean}Total,,1240.75,\n`],
  ['a code fence', `\`\`\`csv\n${clean}\`\`\`\n`],
  ['accountants’ numbers', clean.replace('1234.50', '"$1,234.50"').replace('-0.75', '($0.75)')],
  ['the month first', withDays('1/31/2024', '2/3/2024', '12/1/2024')],
  ['the day first', withDays('31/01/24', '03/02/24', '01/12/24')],
  ['month names', withDays('31 Jan 2024', '"February 3rd, 2024"', '1-Dec-24')],
])('gives the same table with %s', (_, file) => {
  const imported = read(file);
  expect(imported.csv).toBe(clean);
  expect(types(imported)).toEqual(types(read(clean)));
});

test.each([
  ['true\nFALSE', 'BOOLEAN', 'TRUE\nFALSE'],
  ['12.0\n3', 'INT', '12\n3'],
  ['1.5\nNaN', 'DOUBLE', '1.5\nNaN'],
  ['1.5e-3\n2', 'DECIMAL(10, 4)', '0.0015\n2.0000'],
  ['1:05 PM\n12:00:01 am', 'TIME(0)', '13:05:00\n00:00:01'],
  ['2024/1/2 3:04\n2024-01-03', 'TIMESTAMP(3)', '2024-01-02 03:04:00.000\n2024-01-03 00:00:00.000'],
  ['2024-01-02T03:04:05.000006+0100', 'TIMESTAMP_LTZ(6)', '2024-01-02 03:04:05.000006+01:00'],
  ['192.168.100.200\n10.100.100.100', 'STRING', '192.168.100.200\n10.100.100.100'],
  ['NA\nDE\n""', 'STRING', 'NA\nDE\n""'],
])('reads the column %j as %s', (cells, type, canonical) => {
  expect(read(`v\n${cells}`)).toMatchObject({ columns: [{ type }], csv: `v\n${canonical}\n` });
});

describe('doubts', () => {
  test.each([
    ['1\n01234', 'leading zero'],
    ['1\n123456789012345678901234', 'too long for BIGINT'],
    ['1\n+4930123456', 'telephone'],
    ['1\nabout 2\n3', '"about 2" is not a number'],
    ['1.5\n"2,5"\n3.5', '"2,5" is not a number'],
    ['$1\n€2', 'is not in $'],
    ['2024-02-28\n2024-02-30', 'not a day of the calendar'],
    ['01/01/2024\n01/02/2024', 'ambiguous: 1 February or 2 January'],
    ['31/01/2024\n01/31/2024', 'not a day of the calendar'],
  ])('leaves %j as it is, and names row, column and cause', (cells, cause) => {
    const file = `k,v\n${cells.replace(/^/gm, 'a,')}\n`;
    const imported = read(file);
    expect(imported).toMatchObject({ csv: file, notices: [{ row: 2, column: 'v' }] });
    expect(types(imported)[1]).toBe('v STRING');
    expect(messages(imported)).toMatch(/^Row 2 \(line 3\), column v: /);
    expect(messages(imported)).toContain(cause);
  });

  test('another column, or an option, settles an ambiguous one', () => {
    expect(read('a,b\n01/02/2024,13/02/2024').csv).toContain('2024-02-01');
    expect(read('a\n01/02/2024', { dates: 'month-first' }).csv).toContain('2024-01-02');
    expect(read('a;b\n1.200;0,5')).toMatchObject({ csv: 'a,b\n1200,0.5\n', notices: [] });
    expect(read('a;b\n1,200;x')).toMatchObject({
      csv: 'a,b\n1.200,x\n',
      notices: [{ option: 'decimal' }],
    });
    expect(read('a;b\n1,200;x', { decimal: 'point' })).toMatchObject({
      csv: 'a,b\n1200,x\n',
      notices: [],
    });
  });

  test.each([
    ['n\n1\nn/a', 'n\n1\n\n', 'read as NULL'],
    ['1,a\n2,b', 'column_1,column_2\n1,a\n2,b\n', 'read as data'],
    ['a,A\nx,y', 'a,a_2\nx,y\n', 'became a_2'],
    ['a,b\nx,y\nz', 'a,b\nx,y\nz,\n', 'Row 2 (line 3) has fewer cells'],
    ['id\n1.23457E+15', 'id\n1234570000000000\n', 'digits may have been lost'],
  ])('says what it did with %j', (file, csv, message) => {
    expect(read(file).csv).toBe(csv);
    expect(messages(read(file))).toContain(message);
  });
});

test('empty cells between tabs, and quotes inside a cell, stay where they are', () => {
  expect(readCsv(read('a\tb\tc\n"x"\t\t"y"\n\t"Hi" she said\t5" pipe').csv).rows).toEqual([
    ['x', null, 'y'],
    [null, '"Hi" she said', '5" pipe'],
  ]);
  expect(read('a\tb\tc\n"x"\t\t"y" \n\tz\t').csv).toBe('a,b,c\nx,,y\n,z,\n');
});

test('a file of very many short lines is refused before it is parsed', () => {
  expect(() => importFile(Buffer.from('1\n'.repeat(200_002)), 1e6)).toThrow('200,000 lines');
});

test('control columns stay in the data and out of the table', () => {
  expect(read('_kind,n\n-D,1')).toMatchObject({ csv: '_kind,n\n-D,1\n', columns: [{ name: 'n' }] });
});

test('JSON Lines and JSON arrays keep digits, nesting and the empty string', () => {
  const lines = [
    '{"id":9007199254740993,"s":"","user":{"a b":[1.10]}}',
    '{"id":2,"at":"2024-01-01"}',
  ];
  const imported = read(lines.join('\r\n\r\n'));
  expect(types(imported)).toEqual([
    'id BIGINT',
    's STRING',
    'user ROW<`a b` ARRAY<DECIMAL(10, 2)>>',
    'at DATE',
  ]);
  expect(readCsv(imported.csv).rows).toEqual([
    ['9007199254740993', '', '{"a b":["1.10"]}', null],
    ['2', null, null, '2024-01-01'],
  ]);
  expect(read(`[\n${lines.join(',\n')}\n]`)).toEqual(imported);
});

test.each([
  ['PK\x03\x04', 'Excel workbook'],
  ['a,b\n1,2\n3,4\n5,6,7', 'Row 3 (line 4) has 3 cells and the header has 2'],
  ['a,b\n1,2\n3,"4\n5,6', 'From line 3 of the file: a quote opens'],
  ['{"a":1}\n{"a":', 'Line 2 is not valid JSON'],
  ['{"a":1}\n[1]', 'Row 2 is not a JSON object'],
  [`{"a":${'['.repeat(40)}${']'.repeat(40)}}`, 'nested more than 32 deep'],
  ['n\n'.repeat(50_001), 'the limit'],
  [Array.from({ length: 500 }, (_, n) => `{"k${n}":1}`).join('\n'), 'the limit'],
])('refuses file %# and names the cause', (file, cause) => {
  expect(() => read(file)).toThrow(cause);
});

describe('any file is refused with a reason, or gives cells that fit their types', () => {
  function holds(file) {
    let imported;
    try {
      imported = read(file);
    } catch (error) {
      if (error instanceof ImportError) return;
      throw error;
    }
    const { rows, problem } = readCsv(imported.csv);
    expect([problem, rows.length]).toEqual([null, imported.rowCount]);
    const columnTypes = imported.columns.map(({ type }) => parseDataType(type));
    for (const cells of rows) {
      expect(columnTypes.map((type, at) => readCell(cells[at], type).value)).toEqual(cells);
    }
  }

  test('made of the characters that matter', () => {
    const unit = fc.constantFrom(
      ...',;\t"\n\n\n {}[]:.-/a0123',
      '{"a":',
      '2024-01-01',
      'true',
      'e9',
      '$',
    );
    fc.assert(fc.property(fc.string({ unit, maxLength: 25 }), holds), { seed: 4, numRuns: 1000 });
  });

  test('made by damaging a good one', () => {
    const json =
      '{"a":[{"b":1.5e3,"c":null}],"t":"1/31/24 1:05 PM"}\n{"a":[],"t":"2024-01-01T00:00Z"}';
    const sample = fc.constantFrom(
      clean,
      semicolons,
      `sep=;\n${semicolons}`,
      json,
      `[${json.replace('\n', ',')}]`,
    );
    const damage = fc.tuple(fc.nat(), fc.nat(6), fc.uint8Array({ maxLength: 2 }));
    const damaged = fc
      .tuple(
        sample,
        fc.constantFrom('utf8', 'utf8', 'utf16le', 'latin1'),
        fc.array(damage, { maxLength: 4 }),
      )
      .map(([text, encoding, damages]) =>
        damages.reduce(
          (bytes, [place, length, added]) => {
            const at = place % (bytes.length + 1);
            return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + length)]);
          },
          Buffer.from(text, encoding),
        ),
      );
    fc.assert(fc.property(damaged, holds), { seed: 4, numRuns: 1000 });
  });
});
