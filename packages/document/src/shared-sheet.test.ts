import { hashText } from '@streamfiddle/core/fiddles';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as Y from 'yjs';
import { SharedData } from './shared-data';
import { SharedSheet } from './shared-sheet';

/** Two people with the same table, who hear of each other's edits only on `meet`. */
function pair(csv) {
  const docs = [new Y.Doc(), new Y.Doc()];
  const [ana, ben] = docs.map((doc) => new SharedSheet(doc, 't'));
  const meet = () => {
    Y.applyUpdate(docs[1], Y.encodeStateAsUpdate(docs[0]));
    Y.applyUpdate(docs[0], Y.encodeStateAsUpdate(docs[1]));
    expect(ben.csv()).toBe(ana.csv());
    return ana.csv();
  };
  ana.replace(csv);
  meet();
  return { ana, ben, meet, doc: docs[0] };
}

const row = (...cells) => ({ header: ['a', 'b'], rows: [cells] });

test('data that nobody edits reads back exactly, even when it is broken', () => {
  const data = new SharedData(new Y.Doc());
  data.replace({ t: '\uFEFFa,"b"\r\n"1', gone: 'a' });
  data.replace({ t: '\uFEFFa,"b"\r\n"1' });
  expect(data.read()).toEqual({ t: '\uFEFFa,"b"\r\n"1' });
});

test('edits to two cells of a row both survive, and follow it through two moves', () => {
  const { ana, ben, meet } = pair('a,b\n1,x\n2,y\n3,z\n');
  ana.setCells([{ row: 0, column: 'a', cell: '10' }]);
  ana.moveRows([0], 2);
  ben.setCells([{ row: 0, column: 'b', cell: 'say "hi", x' }]);
  ben.moveRows([0], 2);
  ben.deleteRows([1]);
  expect(meet()).toBe('a,b\n3,z\n10,"say ""hi"", x"\n');
});

test('two people who both start a table both keep their rows', () => {
  const { ana, ben, meet } = pair(null);
  ana.insertRows(0, row('1', null));
  ben.insertRows(0, row('2', ''));
  expect(meet().split('\n').sort()).toEqual(['', '1,', '2,""', 'a,b']);
});

test('an edit to data that was replaced meanwhile does not land on the new rows', () => {
  const { ana, ben, meet } = pair('a\n1\n');
  ana.replace('a\n2\n');
  ben.setCells([{ row: 0, column: 'a', cell: '10' }]);
  expect(meet()).toBe('a\n2\n');
});

test('a column appears with its first cell, and can be renamed and removed', () => {
  const { ana } = pair('a,b\n1,x\n2\n');
  ana.setCells([{ row: 1, column: '_kind', cell: '-D' }]);
  ana.renameColumn(0, 'n');
  ana.renameColumn(1, null);
  expect(ana.csv()).toBe('n,_kind\n1,\n2,-D\n');
});

test('rows stay in order after any number of inserts at one place', () => {
  const { ana } = pair('a,b\nfirst,\nlast,\n');
  const numbers = Array.from({ length: 80 }, (_, n) => String(n));
  for (const n of numbers) ana.insertRows(1, row(n));
  expect(ana.read().rows.map(({ cells }) => cells[0])).toEqual([
    'first',
    ...numbers.reverse(),
    'last',
  ]);
});

test('one edit of a large table is a small update, and a large paste stays near its own size', () => {
  const rows = Array.from({ length: 20_000 }, (_, n) => [String(n), 'x']);
  const { ana, doc } = pair('a,b\n');
  ana.insertRows(0, { header: ['a', 'b'], rows });
  expect(Y.encodeStateAsUpdate(doc).length).toBeLessThan(ana.csv().length + 200);
  const before = Y.encodeStateVector(doc);
  ana.setCells([{ row: 19_999, column: 'b', cell: 'y' }]);
  expect(Y.encodeStateAsUpdate(doc, before).length).toBeLessThan(100);
  expect(ana.csv().endsWith('\n19998,x\n19999,y\n')).toBe(true);
});

test('each person’s edits act as on a list, and any two histories meet in one table', () => {
  const edit = fc.tuple(
    fc.boolean(),
    fc.constantFrom('insert', 'delete', 'move', 'set', 'meet'),
    fc.nat(5),
    fc.nat(5),
  );
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 25 }), (edits) => {
      const { ana, ben, meet } = pair('a,b\n1,x\n2,y\n3,z\n');
      for (const [mine, action, from, to] of edits) {
        const sheet = mine ? ana : ben;
        const ids = sheet.read().rows.map(({ id }) => id);
        if (action === 'insert') ids.splice(to, 0, ...sheet.insertRows(to, row('n')));
        else if (action === 'delete') sheet.deleteRows(ids.splice(from, 1));
        else if (action === 'set')
          sheet.setCells([{ row: ids[from] ?? 0, column: 'b', cell: `${to}` }]);
        else if (action === 'move') {
          const moved = ids.splice(from, 2);
          sheet.moveRows(moved, to);
          ids.splice(to, 0, ...moved);
        }
        expect(sheet.read().rows.map(({ id }) => id)).toEqual(ids);
        if (action === 'meet') meet();
      }
      meet();
    }),
    { seed: 4, numRuns: 60 },
  );
});

test('the stored layout stays readable, and entries of another shape are ignored', () => {
  const { ana, doc } = pair('a\n1\n2\n');
  expect(hashText('a')).toBe(0xe40c292c);
  const base = hashText('a\n1\n2\n');
  const edits = doc.getMap('dataEdits');
  edits.set(`["t",${base},0]`, 5);
  edits.set(`["t",${base},1,"a"]`, '20');
  edits.set(`["t",${base},0,"a"]`, { not: 'text' });
  edits.set(`["t",${base},`, 1);
  expect(ana.csv()).toBe('a\n20\n1\n');
});
