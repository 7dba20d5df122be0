import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as Y from 'yjs';
import { FiddleDocument } from './fiddle-document';
import { FiddleMirror } from './fiddle-mirror';
import { noteMasking } from './replacement';
import { Replacer } from './replacer';

const MINE = {
  schema: 'CREATE t',
  query: 'SELECT a',
  mode: 'streaming',
  keepOpen: false,
  data: { t: 'v\n1\n' },
};
const EXAMPLE = {
  schema: 'CREATE u',
  query: 'SELECT b',
  mode: 'batch',
  keepOpen: true,
  data: { u: 'v\n2\n' },
};

function alone() {
  const document = FiddleDocument.from(MINE);
  const mirror = new FiddleMirror(document);
  const person = { document, mirror, mayEdit: true };
  const replacer = new Replacer(mirror, {
    mayEdit: () => person.mayEdit,
    reached: (direction) => void replacer.turn(direction),
  });
  const { history } = replacer;
  return Object.assign(person, {
    history,
    turn: (direction) => replacer.turn(direction),
    replace: (whole) => replacer.replace(() => ({ whole }), 'opened it'),
    amend: (parts) => replacer.replace(() => ({ parts }), 'imported'),
    type(panel, text) {
      history[panel].stopCapturing();
      history[panel].record(() => document.text(panel).insert(document.text(panel).length, text));
    },
    addRow: (cell) =>
      history.data.record(() =>
        document.data.sheet('t').insertRows(0, { header: ['v'], rows: [[cell]] }),
      ),
    /** Makes a change as another person's copy does. */
    receive(change) {
      const other = new FiddleDocument();
      Y.applyUpdate(other.doc, Y.encodeStateAsUpdate(document.doc));
      change(other);
      Y.applyUpdate(document.doc, Y.encodeStateAsUpdate(other.doc));
    },
  });
}

test('Undo after an example brings the old fiddle back whole, and then its edits one by one', async () => {
  const { history, mirror, type, addRow, replace } = alone();
  type('query', ', 1');
  type('query', ', 2');
  addRow('0');
  const edited = mirror.fiddle;
  await replace(EXAMPLE);
  history.query.undo();
  expect(mirror.fiddle).toEqual(edited);
  history.query.undo();
  history.data.undo();
  expect(mirror.fiddle).toEqual({ ...MINE, query: 'SELECT a, 1' });
});

test('undoing a replacement leaves nothing of what was typed since, and Redo has it all', async () => {
  const { history, mirror, type, replace, receive } = alone();
  await replace(EXAMPLE);
  type('schema', ' mine');
  receive((other) => other.text('query').insert(3, 'theirs'));
  const edited = mirror.fiddle;
  history.query.undo();
  expect(mirror.fiddle).toEqual(MINE);
  history.data.redo();
  expect(mirror.fiddle).toEqual(edited);
});

test('an import and its declaration are undone together, sparing what others did meanwhile', async () => {
  const { history, mirror, amend, receive } = alone();
  await amend({ schema: 'CREATE t; CREATE w', data: { t: 'v\n9\n', w: 'v\n3\n' } });
  receive((other) => {
    other.text('schema').insert(0, '-- note\n');
    other.setTableData('x', 'v\n4\n');
  });
  history.query.undo();
  expect(mirror.fiddle.data.w).toBeDefined();
  history.data.undo();
  expect(mirror.fiddle).toEqual({
    ...MINE,
    schema: '-- note\nCREATE t',
    data: { ...MINE.data, x: 'v\n4\n' },
  });
});

test('while editing is locked, nothing is replaced or undone', async () => {
  const person = alone();
  await person.replace(EXAMPLE);
  person.type('query', '!');
  person.mayEdit = false;
  person.history.query.undo();
  await expect(person.turn('undo')).rejects.toThrow('locked');
  await expect(person.replace(MINE)).rejects.toThrow('locked');
  expect(person.mirror.fiddle).toEqual({ ...EXAMPLE, query: 'SELECT b!' });
});

test('masking by anyone empties Undo', async () => {
  const { history, mirror, type, replace, receive } = alone();
  await replace(EXAMPLE);
  type('query', '!');
  receive((other) => noteMasking(other.doc));
  history.query.undo();
  expect(mirror.fiddle).toEqual({ ...EXAMPLE, query: 'SELECT b!' });
});

test('any steps are undone through the very states that they passed, and redone likewise', async () => {
  const kinds = fc.array(fc.constantFrom('schema', 'query', 'data', 'replace', 'amend'));
  const property = fc.asyncProperty(kinds, async (steps) => {
    const { history, mirror, type, addRow, replace, amend } = alone();
    const states = [mirror.fiddle];
    for (const [n, kind] of steps.entries()) {
      if (kind === 'replace')
        await replace({ ...MINE, query: `SELECT ${n}`, data: { t: `v\nr${n}\n` } });
      else if (kind === 'amend') await amend({ data: { t: `v\ni${n}\n` } });
      else if (kind === 'data') addRow(`${n}`);
      else type(kind, ` ${n}`);
      states.push(mirror.fiddle);
    }
    const partOf = (kind) => history[kind in history && kind !== 'replace' ? kind : 'data'];
    for (let round = 0; round < 2; round++) {
      for (const [n, kind] of [...steps.entries()].reverse()) {
        partOf(kind).undo();
        expect(mirror.fiddle).toEqual(states[n]);
      }
      for (const [n, kind] of steps.entries()) {
        partOf(kind).redo();
        expect(mirror.fiddle).toEqual(states[n + 1]);
      }
    }
  });
  await fc.assert(property, { seed: 12, numRuns: 50 });
});
