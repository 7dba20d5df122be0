import type { Check } from '@streamfiddle/core/checks';
import { type Fiddle, fiddleSchema } from '@streamfiddle/core/fiddles';
import { ChangelogTable } from '@streamfiddle/core/runs';
import type { Change, Table } from '@streamfiddle/core/tables';
import { quoteIdentifier, quoteString, splitScript } from '@streamfiddle/sql';
import { dataColumns, readTableData, writeCsv } from '@streamfiddle/table-data/cells';
import { createRowGenerator } from '@streamfiddle/table-data/generator';
import { apiClient, runFiddle, sortedRows } from '@streamfiddle/testing';
import { startStockGateway, type StockGateway } from '@streamfiddle/testing/stock-gateway';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { examples } from './index';

// Our engine has its own executor, sources, sinks and settings. None of them may change a result.

const GENERATED_ROWS = 400;

const fiddles = examples.flatMap((example) => {
  const rules = example.live?.presets.filter(({ sql }) => sql !== example.query) ?? [];
  // An open input is ended, because a stock job gives no sign that it has caught up.
  const fiddle = fiddleSchema.parse({ ...example, keepOpen: false });
  return [
    { name: example.id, fiddle },
    ...rules.map(({ name, sql }) => ({
      name: `${example.id}: ${name}`,
      fiddle: { ...fiddle, query: sql },
    })),
  ];
});

let stock: StockGateway;

beforeAll(async () => {
  stock = await startStockGateway('shared', ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC']);
});

afterAll(() => stock.close());

const isWritten = ({ query }: Fiddle, { name }: Table) => query.includes(`INSERT INTO ${name}`);

/** Rows that would be endless or random become table data, so that both sides read the same. */
function withFixedRows(fiddle: Fiddle, tables: Table[]): Fiddle {
  const data = { ...fiddle.data };
  for (const table of tables) {
    const endsByItself = table.connector === 'datagen' && fiddle.schema.includes('number-of-rows');
    if (table.name in data || endsByItself || isWritten(fiddle, table)) continue;
    const rowAt = createRowGenerator({ table, tables, sql: fiddle.schema + fiddle.query });
    const rows = Array.from({ length: GENERATED_ROWS }, (_, index) => rowAt(index));
    data[table.name] = writeCsv(
      dataColumns(table).map(({ name }) => name),
      rows,
    );
  }
  return { ...fiddle, data };
}

function attachTableData(fiddle: Fiddle, table: Table) {
  const names = dataColumns(table).map(({ name }) => name);
  const rows = isWritten(fiddle, table) ? [] : readTableData(fiddle.data[table.name], table);
  const changes = rows.map(({ kind, values }) => ({
    kind,
    values: Object.fromEntries(names.map((name, index) => [name, values[index]])),
  }));
  const options = `'connector' = 'table-data', 'rows' = ${quoteString(JSON.stringify(changes))}`;
  return `ALTER TABLE ${quoteIdentifier(table.name)} SET (${options})`;
}

/** The fiddle's own statements, unchanged, and the table that each of its queries leaves. */
async function runOnStock(fiddle: Fiddle, tables: Table[]) {
  const session = await stock.openSession();
  for (const { text } of splitScript(fiddle.schema)) await session.configure(text);
  for (const table of tables.filter(
    (each) => each.name in fiddle.data || isWritten(fiddle, each),
  )) {
    await session.configure(attachTableData(fiddle, table));
  }
  const settings = { 'execution.runtime-mode': fiddle.mode, 'table.dml-sync': 'true' };
  const results = [];
  for (const { text } of splitScript(fiddle.query)) {
    const changes: Change[] = [];
    for await (const page of session.execute(text, settings)) changes.push(...page);
    const table = new ChangelogTable();
    for (const change of text.startsWith('INSERT') ? await stock.nextWritten() : changes)
      table.apply(change);
    results.push(sortedRows(table.rows().map(({ values }) => values)));
  }
  await session.close();
  return results;
}

test.for(fiddles)('$name gives the same tables on an untuned gateway', async (example) => {
  const { tables } = (await apiClient().post<Check>('/api/checks', example.fiddle)).body;
  const fiddle = withFixedRows(example.fiddle, tables);
  // Each step is a checkpoint, which is too slow for hundreds of generated rows.
  const traces = fiddle.mode === 'streaming' && Object.keys(example.fiddle.data).length > 0;
  const [expected, ...runs] = await Promise.all([
    runOnStock(fiddle, tables),
    runFiddle(fiddle),
    ...(traces ? [runFiddle({ ...fiddle, trace: true })] : []),
  ]);
  expect(expected.flat()).not.toEqual([]);
  for (const { error, results } of runs) {
    expect(error).toBeNull();
    expect(results.map(({ table }) => sortedRows(table))).toEqual(expected);
  }
});
