import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { RunRequestInput } from '@streamfiddle/core/runs';
import { connectorTraits, type Cell, type Table } from '@streamfiddle/core/tables';
import { codeTokens, isWord, quoteIdentifier, splitScript } from '@streamfiddle/sql';
import { dataColumns, typeOf, writeCsv, type DataType } from '@streamfiddle/table-data/cells';
import { FollowedRun } from '$lib/runs/followed-run.svelte';

/** Kept of a table that goes on for longer: few enough for the run to be traced. */
const SAMPLE_ROWS = 50;
/** A table that ends within these is kept whole. */
const WHOLE_TABLE = { rows: 1000, seconds: 5 };

export function isGenerator({ connector }: Table): boolean {
  return connectorTraits(connector).storage === 'generator';
}

/** The statements that only declare: none of them starts a job. */
function declarations(sql: string): string {
  const declares = ({ text }: { text: string }): boolean => {
    const tokens = codeTokens(text);
    const queries = tokens.some((token) => isWord(token, 'SELECT', 'VALUES'));
    return isWord(tokens[0], 'CREATE', 'ALTER', 'USE', 'SET') && !queries;
  };
  return splitScript(sql)
    .filter(declares)
    .map(({ text }) => `${text}\n;\n`)
    .join('');
}

/** Whether Flink can write it as JSON, which unlike its display text keeps strings apart. */
function fitsJson(type: DataType): boolean {
  if (type.kind === 'ARRAY') return fitsJson(type.element);
  if (type.kind === 'MAP') return type.key.kind === 'STRING' && fitsJson(type.value);
  if (type.kind === 'MULTISET') return type.element.kind === 'STRING';
  if (type.kind === 'ROW') return type.fields.every((field) => fitsJson(field.type));
  return !['BYTES', 'INTERVAL', 'OTHER'].includes(type.kind);
}

/** A run that reads nothing but the generator's own rows. */
function samplingRequest({ schema, query }: Fiddle, table: Table): RunRequestInput {
  const columns = dataColumns(table).map((column) => {
    const [{ name }, type] = [column, typeOf(column)];
    const nested = ['ARRAY', 'MAP', 'MULTISET', 'ROW'].includes(type.kind) && fitsJson(type);
    return nested ? `JSON_STRING(${quoteIdentifier(name)})` : quoteIdentifier(name);
  });
  const path = table.name.split('.').map(quoteIdentifier).join('.');
  return {
    schema: declarations(schema),
    query: `${declarations(query)}SELECT ${columns.join(', ')} FROM ${path}`,
    limits: WHOLE_TABLE,
    fresh: true,
  };
}

async function sampledRows(fiddle: Fiddle, table: Table): Promise<Cell[][]> {
  const run = await FollowedRun.start(samplingRequest(fiddle, table));
  const { results, error, status } = await run.ended();
  const rows = results.at(-1)?.changelog.map(({ values }) => values) ?? [];
  if (error || rows.length === 0) throw new Error(error?.message ?? `${table.name} gave no rows.`);
  return status === 'finished' ? rows : rows.slice(0, SAMPLE_ROWS);
}

async function standInRows(
  { schema, query }: Fiddle,
  table: Table,
  tables: Table[],
): Promise<Cell[][]> {
  const { createRowGenerator, keyCount } = await import('@streamfiddle/table-data/generator');
  const options = { table, tables, sql: `${schema}\n;\n${query}` };
  const rowAt = createRowGenerator(options);
  const length = Math.min(keyCount(options) ?? SAMPLE_ROWS, WHOLE_TABLE.rows);
  return Array.from({ length }, (_, index) => rowAt(index));
}

/** The rows that a table would generate in a run, as table data. */
export async function freezeRows(fiddle: Fiddle, table: Table, tables: Table[]): Promise<string> {
  const rows = await (isGenerator(table)
    ? sampledRows(fiddle, table)
    : standInRows(fiddle, table, tables));
  return writeCsv(
    dataColumns(table).map(({ name }) => name),
    rows,
  );
}
