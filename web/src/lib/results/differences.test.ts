import { expect, test } from 'vitest';
import { differencesOf } from './differences';

const standIn = (table, rest = 'It reads its table data.') => ({
  message: `A stand-in replaces the connector of ${table}. ${rest}`,
  table,
  unlike: { kind: 'stand-in' },
});

test('what is said alike of several tables is said once', () => {
  const [{ notes }] = differencesOf([
    standIn('a'),
    standIn('out', 'What is written stays here.'),
    standIn('db.b'),
    standIn('t'),
  ]);
  expect(notes.map(({ message }) => message)).toEqual([
    'A stand-in replaces the connector of a. It reads its table data. The same goes for db.b and t.',
    'A stand-in replaces the connector of out. What is written stays here.',
  ]);
});

test('kinds come by weight, each switch once, each fix apart, and plain notices not at all', () => {
  const periodic = { label: 'Use periodic watermarks', set: { watermarks: 'periodic' } };
  const late = (message) => ({ message, unlike: { kind: 'watermarks', switch: periodic } });
  const refused = (table) => ({
    message: `${table} lacks a topic.`,
    table,
    unlike: { kind: 'refusal' },
    fix: { label: 'Add it', edits: [] },
  });
  const notices = [standIn('a'), late('One.'), { message: 'Plain.' }, late('Two.')];
  expect(differencesOf([...notices, refused('a'), refused('b')])).toMatchObject([
    { kind: 'refusal', notes: [{ fix: {} }, { fix: {} }], switches: [] },
    { kind: 'watermarks', notes: [{ message: 'One.' }, { message: 'Two.' }], switches: [periodic] },
    { kind: 'stand-in' },
  ]);
});
