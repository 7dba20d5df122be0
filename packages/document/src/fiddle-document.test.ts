import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as Y from 'yjs';
import { FiddleDocument } from './fiddle-document';
import { normalizeSql, repairLineEndings } from './shared-text';

const blank = { schema: '', query: '', mode: 'streaming', data: {}, keepOpen: false } as const;

function copyOf(document) {
  const copy = new FiddleDocument();
  Y.applyUpdate(copy.doc, Y.encodeStateAsUpdate(document.doc));
  return copy;
}

const text = fc.string({ unit: fc.constantFrom('a', 'b', '\n', '\r', '雪', '🙂', '🙃', '\0') });
const fiddle = fc.record({
  schema: text,
  query: text,
  mode: fc.constantFrom('streaming', 'batch'),
  data: fc.dictionary(fc.constantFrom('t', 'u', 'constructor', 'a b'), text),
  keepOpen: fc.boolean(),
});

test('another copy reads whatever fiddle replaced the last, with only SQL line endings changed', () => {
  fc.assert(
    fc.property(fiddle, fiddle, (first, second) => {
      const document = FiddleDocument.from(first);
      document.replace(second);
      expect(copyOf(document).read()).toEqual({
        ...second,
        schema: normalizeSql(second.schema),
        query: normalizeSql(second.query),
      });
    }),
    { seed: 1 },
  );
});

test('half a surrogate pair reads the same on every copy', () => {
  const document = FiddleDocument.from({ ...blank, query: 'a\uD83Db🙂', data: { t: '\uDE42' } });
  expect(document.read().query).toBe('a\uFFFDb🙂');
  expect(copyOf(document).read()).toEqual(document.read());
});

test('replacing keeps what someone else typed meanwhile', () => {
  const mine = FiddleDocument.from({ ...blank, query: 'SELECT 1 FROM t' });
  const theirs = copyOf(mine);
  theirs.text('query').insert(15, ' LIMIT 5');
  mine.setText('query', 'SELECT 2 FROM t');
  Y.applyUpdate(mine.doc, Y.encodeStateAsUpdate(theirs.doc));
  expect(mine.read().query).toBe('SELECT 2 FROM t LIMIT 5');
});

test('values of another shape are ignored', () => {
  const document = new FiddleDocument();
  document.settings.set('mode', 7);
  document.settings.set('keepOpen', 'yes');
  document.doc.getMap('data').set('t', { not: 'text' });
  expect(document.read()).toEqual(blank);
});

test('observers hear which parts changed, once per transaction', () => {
  const document = FiddleDocument.from({ ...blank, data: { t: 'n\n1' } });
  const heard = [];
  const stop = document.observe((parts) => heard.push(parts));
  document.replace({ ...blank, query: 'x', mode: 'batch', data: { t: 'n\n1' } });
  document.data.sheet('t').setCells([{ row: 0, column: 'n', cell: '10' }]);
  document.replace(document.read());
  stop();
  document.keepOpen = true;
  expect(heard).toEqual([['query', 'settings'], ['data']]);
});

test('two copies that repair the same line endings agree', () => {
  const first = new FiddleDocument();
  first.text('query').insert(0, 'a\r\nb\r\r\nc');
  const second = copyOf(first);
  repairLineEndings(first.text('query'));
  repairLineEndings(second.text('query'));
  Y.applyUpdate(first.doc, Y.encodeStateAsUpdate(second.doc));
  expect(first.read().query).toBe('a\nb\nc');
});
