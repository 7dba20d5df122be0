import { dataColumns, writeCsv } from '@streamfiddle/table-data/cells';
import { apiClient, runFiddle, sortedRows, unlessLacked } from '@streamfiddle/testing';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';

const folder = join(import.meta.dirname, '../cases');
const files = readdirSync(folder).filter((name) => name.endsWith('.json'));

const asText = (value) =>
  typeof value === 'object' && value ? JSON.stringify(value) : String(value);
const asCells = (row) => row.map((value) => (value === null ? null : asText(value)));

/** Asks Flink for the columns, since a case lists its rows without a header. */
async function fiddleOf({ mode, tables, query }) {
  const schema = tables
    .map(({ name, ddlColumns }) => `CREATE TABLE ${name} (${ddlColumns});`)
    .join('\n');
  const { body } = await apiClient().post('/api/checks', { schema, query: '' });
  const header = (name) =>
    dataColumns(body.tables.find((table) => table.name === name)).map((column) => column.name);
  const data = Object.fromEntries(
    tables.map(({ name, rows }) => [name, writeCsv(header(name), rows.map(asCells))]),
  );
  return { schema, query, mode, data };
}

/** How these fail there. The first loses a window, by a fault that a run names. */
const NOT_ON_1_20 = {
  'tumble-offset.json': /to deeply equal/,
  'unnest-ordinality.json': /withOrdinality/,
};

describe('worked cases', () => {
  test('are there', () => expect(files).not.toEqual([]));

  test.each(files)('%s gives its table, traced or not', (file) =>
    unlessLacked({ '1.20': NOT_ON_1_20[file] }, async () => {
      const worked = JSON.parse(readFileSync(join(folder, file), 'utf8'));
      const fiddle = await fiddleOf(worked);
      for (const trace of worked.mode === 'batch' ? [false] : [false, true]) {
        const run = await runFiddle({ ...fiddle, trace });
        expect(run).toMatchObject({ error: null, status: 'finished' });
        expect(sortedRows(run.results[0].table)).toEqual(sortedRows(worked.expected.map(asCells)));
      }
    }),
  );
});
