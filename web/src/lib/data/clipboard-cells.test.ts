import { expect, test } from 'vitest';
import { copiedText, readPaste, splitQuestion } from './clipboard-cells';

const names = ['id', 'item_name', 'note'];

test('what is copied pastes back the same, from the chosen column on', () => {
  const rows = [
    ['a\tb', null],
    ['', 'two\nlines'],
  ];
  expect(readPaste(copiedText(rows), names, 1)).toEqual({ targets: [1, 2], rows });
});

test('a first line of column names says where each column goes', () => {
  expect(readPaste('Item Name\tID\r\nlamp\t1\r\n', names, 2)).toEqual({
    targets: [1, 0],
    rows: [['lamp', '1']],
  });
});

test('commas part cells only where every line then fills the row', () => {
  expect(readPaste('1,a,x\n2,b,y', names, 0).targets).toEqual([0, 1, 2]);
  expect(readPaste('Oslo, Øst\nKöln', names, 1).rows).toEqual([['Oslo, Øst'], ['Köln']]);
});

test.each([
  ['2,5\r\n1,5\r\n', [['2,5'], ['1,5']]],
  ['1.234,50\n19,99 €', [['1.234,50'], ['19,99 €']]],
  ['Doe, Jane\nRoe, Rick', [['Doe, Jane'], ['Roe, Rick']]],
  [
    'a;2,5\nb;1,5',
    [
      ['a', '2,5'],
      ['b', '1,5'],
    ],
  ],
  [
    'lamp,2\nrug,1',
    [
      ['lamp', '2'],
      ['rug', '1'],
    ],
  ],
])('with room for two columns, %j is parted as it was meant', (text, rows) => {
  expect(readPaste(text, names, 1).rows).toEqual(rows);
});

test('2,5 is asked about only where it would go to a column of whole numbers', () => {
  const columns = (kind) => [{ role: { role: 'value', type: { kind } } }, {}];
  expect(splitQuestion('2,5\n1,5', columns('DOUBLE'), 0)).toBeNull();
  expect(splitQuestion('2,5\n1,5', columns('INT'), 0).readings).toEqual({
    point: '2 and 5',
    comma: '2.5',
  });
  expect(readPaste('2,5\n1,5', names, 1, 'always').targets).toEqual([1, 2]);
});
