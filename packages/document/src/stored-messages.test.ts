import { expect, test } from 'vitest';
import * as Y from 'yjs';
import { EditHistory, FiddleDocument, sameFiddle } from '.';

const ROWS = { schema: '', query: 'q', mode: 'streaming', data: { t: 'n\n1' }, keepOpen: false };
const MESSAGES = {
  ...ROWS,
  data: {},
  messages: { t: '{"n":1}\r\n', u: '' },
  messageEnvelope: { t: 'kcat' },
  watermarks: 'periodic',
};

function copyOf({ doc }) {
  const copy = new FiddleDocument();
  Y.applyUpdate(copy.doc, Y.encodeStateAsUpdate(doc));
  return copy;
}

test('replacing, Undo and Redo move whole between rows, messages and watermarks', () => {
  const document = FiddleDocument.from(ROWS);
  const history = new EditHistory(document, { mayEdit: () => true, reached: () => undefined });
  const amended = { ...MESSAGES, messages: { t: 'x' }, messageEnvelope: undefined };
  const states = [ROWS, MESSAGES, amended, ROWS];
  history.replace({ whole: MESSAGES }, { did: '' });
  history.replace({ parts: { data: { t: { text: 'x' }, u: null } } }, { did: '' });
  history.replace({ whole: ROWS }, { did: '' });
  expect(copyOf(document).read()).toStrictEqual(ROWS);
  for (const state of states.toReversed().slice(1)) {
    history.turn('undo', undefined);
    expect(copyOf(document).read()).toEqual(state);
  }
  for (const state of states.slice(1)) {
    history.turn('redo', undefined);
    expect(copyOf(document).read()).toEqual(state);
  }
});

test('rows and messages given to a table at once leave everyone with the same one of them', () => {
  const ann = FiddleDocument.from(ROWS);
  const bob = copyOf(ann);
  ann.setTableData('t', 'n\n2');
  bob.setTableData('t', { text: '{}' });
  Y.applyUpdate(ann.doc, Y.encodeStateAsUpdate(bob.doc));
  Y.applyUpdate(bob.doc, Y.encodeStateAsUpdate(ann.doc));
  const { data, messages = {} } = ann.read();
  expect([...Object.keys(data), ...Object.keys(messages)]).toEqual(['t']);
  expect(bob.read()).toEqual(ann.read());
});

test('a default is the same as none, and anything else differs', () => {
  const defaults = { messages: {}, messageEnvelope: { t: 'kcat' }, watermarks: 'every-event' };
  expect(sameFiddle(ROWS, { ...ROWS, ...defaults })).toBe(true);
  for (const [field, value] of Object.entries({ ...defaults, messageEnvelope: {} })) {
    expect(sameFiddle(MESSAGES, { ...MESSAGES, [field]: value })).toBe(false);
  }
});
