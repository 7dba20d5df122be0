import type { Validation } from '@streamfiddle/core/validation';
import { type Fiddle, fiddleSchema } from '@streamfiddle/core/fiddles';
import { ChangelogTable } from '@streamfiddle/core/runs';
import type { Change, Table } from '@streamfiddle/core/tables';
import {
  codeTokens,
  quoteIdentifier,
  quoteString,
  readDeclaration,
  splitScript,
} from '@streamfiddle/sql';
import { dataColumns, readTableData, writeCsv } from '@streamfiddle/table-data/cells';
import { createRowGenerator } from '@streamfiddle/table-data/generator';
import {
  apiClient,
  onTestedFlink,
  runFiddle,
  scratchFolder,
  sortedRows,
} from '@streamfiddle/testing';
import { startStockGateway, type StockGateway } from '@streamfiddle/testing/stock-gateway';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { examples } from './index';

// Our engine has its own executor, sources, sinks and settings. None of them may change a result.

const GENERATED_ROWS = 400;

const fiddles = examples.flatMap((example) => {
  const rules = example.live?.presets.filter(({ sql }) => sql !== example.query) ?? [];
  // An open input is ended, because a stock job gives no sign that it has caught up.
  // It has only the real clock.
  const fiddle = fiddleSchema.parse(onTestedFlink({ ...example, keepOpen: false, clock: 'real' }));
  return [
    { name: example.id, fiddle },
    ...rules.map(({ name, sql }) => ({
      name: `${example.id}: ${name}`,
      fiddle: { ...fiddle, ...onTestedFlink({ query: sql }) },
    })),
  ];
});

const scratch = scratchFolder();
const classLog = join(scratch.path, 'classes.log');
let stock: StockGateway;

beforeAll(async () => {
  stock = await startStockGateway('shared', [
    '-XX:TieredStopAtLevel=1',
    '-XX:+UseSerialGC',
    `-Xlog:class+load:file=${classLog}:none:filecount=0`,
  ]);
});

afterAll(async () => {
  await stock.close();
  scratch.remove();
});

const isWritten = ({ query }: Fiddle, { name }: Table) => query.includes(`INSERT INTO ${name}`);

/** Rows that would be endless or random become table data, so that both sides read the same. */
function withFixedRows(fiddle: Fiddle, { tables, usage }: Validation): Fiddle {
  const data = { ...fiddle.data };
  for (const table of tables) {
    const endsByItself = table.connector === 'datagen' && fiddle.schema.includes('number-of-rows');
    if (table.name in data || endsByItself || isWritten(fiddle, table)) continue;
    const rowAt = createRowGenerator({ table, tables, usage });
    const rows = Array.from({ length: GENERATED_ROWS }, (_, index) => rowAt(index));
    data[table.name] = writeCsv(
      dataColumns(table).map(({ name }) => name),
      rows,
    );
  }
  return { ...fiddle, data };
}

const rowsOf = (fiddle: Fiddle, table: Table) =>
  table.name in fiddle.data ? readTableData(fiddle.data[table.name], table) : [];

function attachTableData(fiddle: Fiddle, table: Table, turns: number) {
  const names = dataColumns(table).map(({ name }) => name);
  const changes = rowsOf(fiddle, table).map(({ kind, values, order }) => ({
    kind,
    values: Object.fromEntries(names.map((name, index) => [name, values[index]])),
    turn: order,
  }));
  const rows = quoteString(JSON.stringify(changes));
  const options = `'connector' = 'table-data', 'rows' = ${rows}, 'turns' = '${turns}'`;
  return `ALTER TABLE ${quoteIdentifier(table.name)} SET (${options})`;
}

/** Flink 1.20 creates no table without one. */
function withConnector(statement: string) {
  const declared = readDeclaration(codeTokens(statement));
  const lacks = declared?.kind === 'table' && declared.options.size === 0;
  return lacks ? `${statement}\nWITH ('connector' = 'table-data')` : statement;
}

/** The fiddle's own statements, and the changelog and table that each of its queries leaves. */
async function runOnStock(fiddle: Fiddle, tables: Table[]) {
  const orders = tables.flatMap((table) => rowsOf(fiddle, table).map(({ order }) => order ?? 0));
  const turns = Math.max(0, ...orders);
  const session = await stock.openSession();
  for (const { text } of splitScript(fiddle.schema)) await session.configure(withConnector(text));
  for (const table of tables.filter(
    (each) => each.name in fiddle.data || isWritten(fiddle, each),
  )) {
    await session.configure(attachTableData(fiddle, table, turns));
  }
  const settings = {
    'execution.runtime-mode': fiddle.mode,
    'table.dml-sync': 'true',
    ...(turns > 0 && { 'execution.checkpointing.interval': '20 ms' }),
  };
  const results = [];
  for (const { text } of splitScript(fiddle.query)) {
    const changes: Change[] = [];
    for await (const page of session.execute(text, settings)) changes.push(...page);
    const table = new ChangelogTable();
    const changelog = text.startsWith('INSERT') ? await stock.nextWritten() : changes;
    for (const change of changelog) table.apply(change);
    results.push({ changelog, table: sortedRows(table.rows().map(({ values }) => values)) });
  }
  await session.close();
  return results;
}

/** Flink promises no order among the rows of windows that end together. All else keeps its place. */
function comparable(changelog: Change[], columns: { name: string }[]) {
  const windowEnd = columns.findIndex(({ name }) => name === 'window_end');
  const firings: string[][] = [];
  for (const [index, { kind, values }] of changelog.entries()) {
    const together =
      windowEnd >= 0 && changelog[index - 1]?.values[windowEnd] === values[windowEnd];
    if (!together) firings.push([]);
    firings.at(-1).push(`${kind} ${JSON.stringify(values)}`);
  }
  return firings.flatMap((rows) => rows.sort());
}

test.for(fiddles)('$name gives the same changes on an untuned gateway', async (example) => {
  const request = { ...example.fiddle, usage: true };
  const check = (await apiClient().post<Validation>('/api/checks', request)).body;
  const fiddle = withFixedRows(example.fiddle, check);
  // Each step is a checkpoint, which is too slow for hundreds of generated rows.
  const traces = fiddle.mode === 'streaming' && Object.keys(example.fiddle.data).length > 0;
  const [expected, ...runs] = await Promise.all([
    runOnStock(fiddle, check.tables),
    runFiddle(fiddle),
    ...(traces ? [runFiddle({ ...fiddle, trace: true })] : []),
  ]);
  expect(expected.flatMap(({ table }) => table)).not.toEqual([]);
  for (const { error, results } of runs) {
    expect(error).toBeNull();
    expect(results.map(({ table }) => sortedRows(table))).toEqual(
      expected.map(({ table }) => table),
    );
    for (const [index, { changelog, columns }] of results.entries()) {
      expect(comparable(changelog, columns)).toEqual(
        comparable(expected[index].changelog, columns),
      );
    }
  }
});

test("the untuned gateway has loaded Apache's classes from Apache's jars alone", async () => {
  await runOnStock(fiddleSchema.parse({ query: 'SELECT n + 1 FROM (VALUES 1, 2) AS t (n)' }), []);
  const loaded = [...readFileSync(classLog, 'utf8').matchAll(/^(\S+) source: \S*file:(\S+)/gm)];
  const jarsOf = (prefix) =>
    new Set(loaded.filter(([, name]) => name.startsWith(prefix)).map(([, , jar]) => basename(jar)));

  expect([...jarsOf('dev.streamfiddle.')]).toEqual(['engine-stock.jar']);
  expect([...jarsOf('org.apache.')].filter((jar) => jar.startsWith('engine'))).toEqual([]);
  // Our engine hides this one, so the check above has had something to find.
  expect([...jarsOf('org.apache.flink.table.codesplit.JavaCodeSplitter')]).toEqual([
    expect.stringMatching(/^flink-/),
  ]);
});
