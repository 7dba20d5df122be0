import { expect, test } from 'vitest';
import { copiedText, readPaste } from './clipboard-cells';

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
