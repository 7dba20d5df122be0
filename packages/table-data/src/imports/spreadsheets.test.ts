import { describe, expect, test } from 'vitest';
import { tableOf } from '../cells/table.fixture';
import { fitToTable, optionsForTable } from '../reading';
import { importFile } from './import-file';

const read = (file, options) => importFile(Buffer.from(file), 100_000, options);
const mark = (file, options) => read(file, { badCells: 'mark', ...options });
const lines = ({ csv }) => csv.split('\n').slice(1, -1);
const types = ({ columns }) => columns.map(({ type }) => type);
const column = (...cells) => `Ort;Umsatz\n${cells.map((cell) => `Bonn;${cell}\n`).join('')}`;

function readFor(columns, file, options) {
  const table = tableOf('t', columns);
  const imported = read(file, { ...optionsForTable(table), ...options });
  return { ...imported, ...fitToTable(imported.csv, table) };
}

describe('a bad cell', () => {
  test.each(['12,5O', '#NV', '#WERT!', '#¡VALOR!', '#N/A', '-   €', 'k.A.'])(
    '%s is one marked cell in a column of numbers',
    (bad) => {
      const imported = mark(column('1.234,50', '19,99', bad));
      expect(types(imported)).toEqual(['STRING', 'DECIMAL(10, 2)']);
      expect(lines(imported).map((line) => line.replaceAll('"', ''))).toEqual([
        'Bonn,1234.50',
        'Bonn,19.99',
        `Bonn,${bad}`,
      ]);
      expect(imported.notices).toMatchObject([{ row: 3, column: 'umsatz', badCells: 1 }]);
    },
  );

  test.each(['30.02.2024', 'bald'])('%s is one marked cell in a column of dates', (bad) => {
    const imported = mark(column('19.01.2024', bad, '3. Mär 2024'));
    expect(types(imported)[1]).toBe('DATE');
    expect(lines(imported)).toEqual(['Bonn,2024-01-19', `Bonn,${bad}`, 'Bonn,2024-03-03']);
  });

  test('is one marked cell in JSON too', () => {
    const imported = mark('{"n":1}\n{"n":"oops"}\n{"n":3}');
    expect(imported).toMatchObject({ columns: [{ type: 'INT' }], csv: 'n\n1\noops\n3\n' });
  });

  test('makes its column text unless marks are asked for, while a failed formula is NULL', () => {
    expect(types(read(column('1.234,50', '19,99', '12,5O')))[1]).toBe('STRING');
    expect(lines(read(column('19,99', '#WERT!')))).toEqual(['Bonn,19.99', 'Bonn,']);
  });

  test('among many like it is text, but stand-ins for a value may be the most', () => {
    expect(types(mark(column('38', 'S', '40', 'M')))[1]).toBe('STRING');
    expect(types(mark(column('k.A.', '#NV', 'k.A.', '1,5')))[1]).toBe('DECIMAL(10, 1)');
  });

  test('that is too large for its type does not pass for a thousandth of itself', () => {
    const imported = readFor({ ort: 'STRING', umsatz: 'DECIMAL(5, 2)' }, column('1.200', '0,5'));
    expect(lines(imported)).toEqual(['Bonn,1200', 'Bonn,0.50']);
    expect(imported.notices).toMatchObject([{ row: 1, badCells: 1 }]);
  });
});

describe('1.200', () => {
  const asked = { option: 'decimal', fix: 'decimal=point or decimal=comma' };

  test.each([
    ['a semicolon file', column('1.200', '950'), 'Bonn,1200'],
    ['a file with tabs', column('1.200', '950').replaceAll(';', '\t'), 'Bonn,1200'],
    ['a single column', 'n\n1.200\n950', '1200'],
    ['a file with commas', column('1.200', '950').replaceAll(';', ','), 'Bonn,1.200'],
    ['a file whose coordinates have points', 'lat;n\n50.73;1.200\n7.1;2.500', '50.73,1.200'],
  ])('in %s is named, with its fix', (_, file, first) => {
    expect(lines(read(file))[0]).toBe(first);
    expect(read(file).notices).toMatchObject([
      { ...asked, readings: { point: '1.2', comma: '1200' } },
    ]);
  });

  test('is asked about where the column has both marks', () => {
    const file = column('1.200', '2,5', '3.5', '4,5');
    expect(mark(file).notices[0]).toMatchObject(asked);
    expect(lines(mark(file, { decimal: 'comma' }))).toEqual([
      'Bonn,1200.0',
      'Bonn,2.5',
      'Bonn,3.5',
      'Bonn,4.5',
    ]);
  });

  test('is not settled by a column that is declared as text', () => {
    const imported = readFor(
      { version: 'STRING', n: 'INT' },
      'version\tn\n1.5\t1.200\n1.10\t2.000',
    );
    expect(lines(imported)).toEqual(['1.5,1200', '1.10,2000']);
  });
});

describe('one column of numbers with commas', () => {
  test.each([
    ['Wert\n2,5\n1,5\n', ['2.5', '1.5']],
    ['Messwerte Mai\n\nWert\r\n2,5\r\n1,5', ['2.5', '1.5']],
    ['1.234,5\n7\n', ['1234.5', '7.0']],
    ['2,05\n1,5\n', ['2.05', '1.50']],
    ['Wert\n2,5\n12,5O\n1,5\n', ['2.5', '"12,5O"', '1.5']],
  ])('%j stays one', (file, cells) => {
    expect(lines(mark(file))).toEqual(cells);
  });

  test('is asked about where nothing tells it from two columns', () => {
    expect(read('2,5\n1,5\n').notices[0]).toMatchObject({ option: 'decimal' });
    expect(lines(read('2,5\n1,5\n', { decimal: 'comma' }))).toEqual(['2.5', '1.5']);
    expect(readFor({ v: 'DOUBLE' }, '2,5\n1,5\n').csv).toBe('v\n2.5\n1.5\n');
    expect(readFor({ a: 'INT', b: 'INT' }, '2,5\n1,5\n').csv).toBe('a,b\n2,5\n1,5\n');
  });
});

describe('rows that are no data', () => {
  const cities = 'Ort;Umsatz\nBonn;1.200,50\nKöln;950,00\nUlm;7,25\n';

  test.each([
    `${cities}Gesamtergebnis;2.157,75\n`,
    `${cities}Total général;719,25\n`,
    `${cities}Summe;2.157,75\n`,
    `${cities};2.157,75\n`,
    cities.replace('Ulm', 'West Ergebnis;2.150,50\nUlm') + 'Gesamtergebnis;2.157,75\n',
    cities.replace('Bonn', 'Gesamt;2.157,75\nBonn'),
    cities.replace('Bonn', ';EUR\nBonn'),
    cities.replace('Bonn', 'Einheit;[Tsd. €]\nBonn'),
  ])('are left out and named in %j, unless all are asked for', (file) => {
    expect(read(file)).toMatchObject({
      csv: read(cities).csv,
      notices: [{ skipped: true, fix: 'rows=all' }],
    });
    expect(read(file, { rows: 'all' }).rowCount).toBe(file.split('\n').length - 2);
  });

  test('a row of units is known by its place, in any language', () => {
    expect(lines(read('a;b;c\n;штук;рублей\nx;1;2\ny;5;9'))).toEqual(['x,1,2', 'y,5,9']);
  });

  test('a total under a name that is not known is kept, and named', () => {
    const imported = read(`${cities}Kokku;2.157,75\n`);
    expect(imported).toMatchObject({ rowCount: 4, notices: [{ row: 4 }] });
  });

  test.each([
    'k,n\na,1\nb,2\nc,3\n',
    'id,film\n1,Up\n2,Heat\n3,Total Recall\n4,Alien\n',
    'k,a,b\nBonn,k.A.,k.A.\nUlm,1,2\nJena,5,9\n',
  ])('%j has none', (file) => {
    expect(mark(file).rowCount).toBe(file.split('\n').length - 2);
    expect(mark(file).notices.filter(({ badCells }) => !badCells)).toEqual([]);
  });
});

describe('a declared table', () => {
  test('reads serial numbers as dates, which are otherwise named', () => {
    const file = 'Datum;Zeit\n45310;45310,5\n';
    const imported = readFor({ datum: 'DATE', zeit: 'TIMESTAMP(3)' }, file);
    expect(lines(imported)).toEqual(['2024-01-19,2024-01-19 12:00:00.000']);
    expect(imported.notices[0].message).toContain('was read as 2024-01-19');
    expect(read(file).notices.map(({ fix }) => fix)).toEqual([
      'type=datum:DATE',
      'type=zeit:TIMESTAMP(3)',
    ]);
    expect(read('päivä\n45310\n45311').notices).toMatchObject([{ orType: 'DATE' }]);
  });

  test('reads what only its types can tell', () => {
    const columns = { n: 'INT', ok: 'BOOLEAN', day: 'DATE', zip: 'INT', fee: 'STRING' };
    const file = 'n;ok;day;zip;fee\n1 200;ja;20240119;01067;$5\n7;FALSCH;19.01.24 00:00;1;1.10\n';
    expect(lines(readFor(columns, file))).toEqual([
      '1200,TRUE,2024-01-19,1067,$5',
      '7,FALSE,2024-01-19,1,1.10',
    ]);
  });

  test('asks where dates contradict each other', () => {
    const imported = readFor({ d: 'DATE' }, 'd\n31/01/2024\n01/31/2024\n02/03/2024');
    expect(imported.notices).toMatchObject([{ option: 'dates', row: 3 }]);
  });

  test('gives a file its names, and tells what each side lacks', () => {
    expect(readFor({ user_id: 'INT', ts: 'DATE' }, 'User ID,Remark\n1,x')).toMatchObject({
      csv: 'user_id\n1\n',
      unknown: ['remark'],
      missing: ['ts'],
    });
  });

  test('is refused if a type is none', () => {
    expect(() => read('a\n1', { type: ['a:NUMBER'] })).toThrow('not "a:NUMBER"');
  });
});
