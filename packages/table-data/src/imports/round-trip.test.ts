import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDataType, readCell, readCsv, writeRecord } from '../cells';
import { tableOf } from '../cells/table.fixture';
import { exportRows } from '../export';
import { fitToTable, optionsForTable, readWrittenCells } from '../reading';
import { importFile } from './import-file';

const RUNS = { seed: 12, numRuns: 150 };
const read = (file, options) => importFile(Buffer.from(file), 1e6, options);

const moment = fc.date({
  min: new Date('1950-01-01'),
  max: new Date('2060-01-01'),
  noInvalidDate: true,
});
const scaled = (scale) =>
  fc.integer({ min: -99_999_999, max: 99_999_999 }).map((n) => (n / 10 ** scale).toFixed(scale));
const VALUES = {
  INT: fc.oneof(scaled(0), fc.nat(3000).map(String)),
  'DECIMAL(12, 2)': scaled(2),
  'DECIMAL(12, 3)': fc.oneof(
    scaled(3),
    fc.nat(9999).map((n) => (n / 1000).toFixed(3)),
  ),
  DATE: moment.map((date) => date.toISOString().slice(0, 10)),
  'TIMESTAMP(3)': moment.map((date) => `${date.toISOString().slice(0, 19).replace('T', ' ')}.000`),
};
const awkward = fc.string({
  unit: fc.constantFrom(...'a1 ,;|\t"\'\n\r=+-@#é雪', '+49 171', 'NULL', 'Total', 'kg', '1,5'),
  maxLength: 4,
});

function tables(values, cell = (value) => value) {
  return fc
    .array(fc.constantFrom(...Object.keys(values)), { minLength: 1, maxLength: 4 })
    .chain((types) =>
      fc
        .array(fc.tuple(...types.map((type) => cell(values[type]))), { minLength: 1, maxLength: 6 })
        .map((rows) => {
          const columns = types.map((type, at) => ({ name: `c${at}`, type }));
          const table = tableOf(
            't',
            Object.fromEntries(columns.map(({ name, type }) => [name, type])),
          );
          return { columns, rows, table };
        }),
    );
}

test('a download imports as the same table, or names the rows that it skips', () => {
  const values = {
    ...VALUES,
    STRING: awkward,
    'VARCHAR(99)': awkward,
    BOOLEAN: fc.constantFrom('TRUE', 'FALSE'),
  };
  fc.assert(
    fc.property(tables(values, fc.option), ({ columns, rows, table }) => {
      const file = exportRows('csv', { columns, rows });
      const rowsOf = ({ csv }) => readCsv(fitToTable(csv, table).csv).rows;
      expect(rowsOf(read(file, { ...optionsForTable(table), rows: 'all' }))).toEqual(rows);
      const plain = read(file, optionsForTable(table));
      if (!plain.notices.some(({ skipped }) => skipped)) expect(rowsOf(plain)).toEqual(rows);
    }),
    { ...RUNS, numRuns: 500 },
  );
});

test('text that a download guards comes back without its apostrophe, and with its own', () => {
  const rows = [['+49 171'], ['@ana'], ["'=1"], ["'-5"], ['x;=1+1'], [null], ["'tis"]];
  const file = exportRows('csv', { columns: [{ name: 's', type: 'STRING' }], rows });
  expect(file).toContain('\n"x;=1+1"\n');
  expect(readCsv(read(file).csv).rows).toEqual(rows);
});

const LOCALES = {
  'en-US': [',', 'point', 'month-first'],
  'en-GB': [',', 'point', 'day-first'],
  'en-IN': ['\t', 'point', 'day-first'],
  'de-DE': [';', 'comma', 'day-first'],
  'de-CH': [';', 'point', 'day-first'],
  'fr-FR': [';', 'comma', 'day-first'],
  'es-ES': [';', 'comma', 'day-first'],
  'nl-NL': [';', 'comma', 'day-first'],
  'pt-BR': ['\t', 'comma', 'day-first'],
  'ru-RU': [';', 'comma', 'day-first'],
  'sv-SE': [';', 'comma', 'day-first'],
  'ja-JP': [',', 'point', 'day-first'],
};

/** Writes each type's canonical text as the locale's own formats do. */
function speller(locale) {
  const day = { year: 'numeric', month: '2-digit', day: '2-digit', timeZone: 'UTC' };
  const clock = { hour: 'numeric', minute: '2-digit', second: '2-digit' };
  const number = (places) => {
    const { format } = new Intl.NumberFormat(locale, { minimumFractionDigits: places });
    return (text) => format(Number(text));
  };
  const time = (options) => {
    const { format } = new Intl.DateTimeFormat(locale, options);
    return (text) => format(new Date(text.length > 10 ? `${text}Z` : text));
  };
  return {
    INT: number(0),
    'DECIMAL(12, 2)': number(2),
    'DECIMAL(12, 3)': number(3),
    DATE: time(day),
    'TIMESTAMP(3)': time({ ...day, ...clock }),
  };
}

test.each(Object.entries(LOCALES))(
  'a table spelt for %s is read as it was, or the doubt is raised and its answer settles it',
  (locale, [delimiter, decimal, dates]) => {
    const spell = speller(locale);
    fc.assert(
      fc.property(tables(VALUES), ({ columns, rows, table }) => {
        const spelt = rows.map((cells) => cells.map((cell, at) => spell[columns[at].type](cell)));
        const file = [columns.map(({ name }) => name), ...spelt]
          .map((cells) => `${writeRecord(cells, delimiter)}\r\n`)
          .join('');
        const options = { ...optionsForTable(table), rows: 'all' };
        expect(readCsv(read(file, { ...options, decimal, dates }).csv).rows).toEqual(rows);
        const unaided = read(file, options);
        if (!unaided.notices.some(({ option }) => option)) {
          expect(readCsv(unaided.csv).rows).toEqual(rows);
        }

        const pasted = columns.map(({ type }, at) => ({
          type,
          cells: spelt.map((cells) => cells[at]),
        }));
        const { columns: unasked, question } = readWrittenCells(pasted);
        const stored = question ? readWrittenCells(pasted, { decimal, dates }).columns : unasked;
        const valueAt = (row, at) =>
          readCell(stored[at][row], parseDataType(columns[at].type)).value;
        expect(rows.map((cells, row) => cells.map((_, at) => valueAt(row, at)))).toEqual(rows);
      }),
      { ...RUNS, numRuns: 60 },
    );
  },
);
