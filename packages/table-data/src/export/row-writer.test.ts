import { expect, test } from 'vitest';
import { readCsv } from '../cells/csv';
import { importFile } from '../imports';
import { markdownCodeBlock } from './markdown';
import { changelogAsRows, exportRows } from './row-writer';

const text = (...cells) => ({
  columns: [{ name: 's', type: 'STRING' }],
  rows: cells.map((cell) => [cell]),
});

test('CSV keeps formulas as text, and numbers, kinds, NULL and the empty string as they are', () => {
  const cells = ['=1+1', ' @SUM(A1)', '-2+3', '\tx', '-1.50', '+I', null, '', 'a,"b"'];
  expect(exportRows('csv', text(...cells))).toBe(
    `s\n'=1+1\n' @SUM(A1)\n'-2+3\n'\tx\n-1.50\n+I\n\n""\n"a,""b"""\n`,
  );
  expect(exportRows('csv', { columns: [{ name: '=A1', type: 'INT' }], rows: [] })).toBe("'=A1\n");
});

test('JSON Lines keeps every digit, and takes apart only what is unambiguous', () => {
  const values = {
    BIGINT: '9007199254740993',
    'DECIMAL(5, 2)': '1.50',
    DOUBLE: 'NaN',
    BOOLEAN: 'TRUE',
    STRING: '7',
    INT: null,
    'ROW<`a` ARRAY<INT>, `b` MAP<INT, BOOLEAN>>': '([1, NULL], {2=FALSE})',
    'ARRAY<STRING>': '[a, b]',
  };
  const columns = Object.keys(values).map((type, at) => ({ name: 'abcdefaa'[at], type }));
  expect(exportRows('jsonl', { columns, rows: [Object.values(values)] })).toBe(
    '{"a":9007199254740993,"b":1.50,"c":"NaN","d":true,"e":"7","f":null,"a_2":{"a":[1,null],"b":{"2":false}},"a_3":"[a, b]"}\n',
  );
});

test('Markdown shows text as text, and NULL unlike the word', () => {
  expect(exportRows('markdown', text('a|<b>\n[c](d)', '_NULL_', null, 'user_id'))).toBe(
    '| s |\n| --- |\n| a\\|\\<b\\><br>\\[c\\](d) |\n| \\_NULL\\_ |\n| _NULL_ |\n| user_id |\n',
  );
  expect(markdownCodeBlock('a ``` b', 'sql')).toBe('````sql\na ``` b\n````\n');
});

test('a changelog is exported as table data with its kinds', () => {
  const rows = changelogAsRows([{ name: 'n', type: 'INT' }], [{ kind: '-U', values: ['1'] }]);
  expect(exportRows('csv', rows)).toBe('_kind,n\n-U,1\n');
});

test('exported CSV imports as it was, with the spaces around a cell', () => {
  const result = {
    columns: ['s', 't'].map((name) => ({ name, type: 'STRING' })),
    rows: [[' padded ', null]],
  };
  const { csv } = importFile(new TextEncoder().encode(exportRows('csv', result)), 1000);
  expect(readCsv(csv).rows).toEqual(result.rows);
});
