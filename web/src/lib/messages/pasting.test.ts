import { fiddleSqlFile } from '@streamfiddle/sql';
import { fiddleMarkdown } from '@streamfiddle/table-data/export';
import { expect, test } from 'vitest';
import { editsFragment, withEdits } from '../share/embed-edits';
import { meansMessages, readPasted, sizeProblem } from './pasting';

const topic = { columns: [{ name: 'id' }, { name: 'item' }], options: { format: 'json' } };
const database = { ...topic, options: {} };
const KCAT = '{"topic":"t","partition":0,"offset":1,"key":null,"payload":"{}"}';

test.each([
  ['{"id":1}\n{"id":2}', topic, 'filled', true],
  ['{"after":{"id":1},"op":"c"}', topic, 'filled', true],
  ['{"sku":"a"}', topic, 'filled', false],
  ['{"sku":"a"}', topic, 'empty', true],
  ['{"id":1}', database, 'empty', false],
  ['1\t{"sku":"a"}', topic, 'empty', false],
  ['1\t{"sku":"a"}', topic, 'none', true],
  ['CreateTime:1\t{"id":1}', topic, 'filled', true],
  [KCAT, database, 'filled', true],
  ['id,item\n1,lamp', topic, 'none', false],
])('pasting %j into %j with a grid that is %s means messages: %s', (text, table, grid, means) => {
  expect(meansMessages(readPasted(text), table, grid)).toBe(means);
});

test('JSON that is laid out for reading gets a line a message, and keeps its digits', () => {
  expect(readPasted('{\n  "a": {\n    "b": 1.50\n  }\n}\n{\n  "a": "x y"\n}\n').text).toBe(
    '{"a": {"b": 1.50}}\n{"a": "x y"}',
  );
  expect(readPasted('[\n {"a": 1.50},\n {"a": 2}\n]').text).toBe('{"a":1.50}\n{"a":2}');
});

const rows = { schema: '', query: 'q', mode: 'streaming', data: { t: 'n\n1' }, keepOpen: false };
const messages = {
  ...rows,
  data: {},
  messages: { t: KCAT },
  messageEnvelope: { t: 'kcat' },
  watermarks: 'periodic',
};

test('an embed’s link and the exports carry messages and watermarks', () => {
  expect(withEdits(rows, editsFragment(rows, messages))).toEqual(messages);
  expect(withEdits(messages, editsFragment(messages, rows))).toEqual(rows);
  for (const text of [fiddleSqlFile(messages), fiddleMarkdown(messages, null, '')]) {
    expect(text).toContain('Messages of t, as kcat -J prints them');
    expect(text).toContain(KCAT);
    expect(text).toContain('periodic watermarks');
  }
});

test('messages count with the other tables’ data, and not with what they replace', () => {
  const text = 'x'.repeat(5 * 1024 * 1024);
  expect(sizeProblem(rows, 't', text)).toBeNull();
  expect(sizeProblem(rows, 'u', text)).toContain('5 MB');
});
