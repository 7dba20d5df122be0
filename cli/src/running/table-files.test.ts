import { importFile } from '@streamfiddle/table-data/imports';
import { expect, test } from 'vitest';
import { importFiles } from './table-files';

const client = { importFile: async (bytes, options) => importFile(bytes, 1e6, options) };
const columns = Object.entries({ tag: 'DATE', menge: 'DOUBLE' }).map(([name, type]) => ({
  name,
  type,
  origin: 'physical',
}));

async function read(text, flags = {}) {
  const notes = [];
  const files = [{ table: 't', file: 'f.csv', bytes: Buffer.from(text) }];
  const data = await importFiles(client, files, [{ name: 't', columns }], flags, (note) =>
    notes.push(note),
  );
  return { csv: data.t, notes: notes.join('\n') };
}

test('a file is read for the declared types, and each guess is named with its flag', async () => {
  const file = 'Tag;Menge\n45310;1.200\n45311;950\nGesamtergebnis;2.150\n';
  const { csv, notes } = await read(file);
  expect(csv).toBe('tag,menge\n2024-01-19,1200.0\n2024-01-20,950.0\n');
  expect(notes).toContain('it was read as 1200, not 1.2. Give --decimal point or --decimal comma');
  expect(notes).toContain('Line 4 looks like a row of totals, and was left out. Give --all-rows');
  expect((await read(file, { decimal: 'point', allRows: true })).csv).toBe(
    'tag,menge\n2024-01-19,1.2\n2024-01-20,950.0\nGesamtergebnis,2.15\n',
  );
});

test('a column that the file lacks is named, and one that may be a slip is left to the run', async () => {
  expect((await read('Menge\n2,5\n')).notes).toContain('no column for tag');
  expect((await read('Tga,Menge\n2024-01-01,2\n')).csv).toBe('tga,menge\n2024-01-01,2.0\n');
});
