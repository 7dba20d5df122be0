import type { Validation, StatementFacts } from '@streamfiddle/core/validation';
import type { Fiddle, Panel } from '@streamfiddle/core/fiddles';
import type { RunRequestInput } from '@streamfiddle/core/runs';
import { connectorTraits, type Cell, type Table } from '@streamfiddle/core/tables';
import { quoteIdentifier } from '@streamfiddle/sql';
import { dataColumns, typeOf, writeCsv, type DataType } from '@streamfiddle/table-data/cells';
import { api } from '$lib/api/client';
import { FollowedRun } from '$lib/runs/followed-run.svelte';

/** Kept of a table that goes on for longer: few enough for the run to be traced. */
const SAMPLE_ROWS = 50;
/** A table that ends within these is kept whole. */
const WHOLE_TABLE = { rows: 1000, seconds: 5 };

export function isGenerator({ connector }: Table): boolean {
  return connectorTraits(connector).storage === 'generator';
}

/** The statements of one panel that only declare: none of them starts a job. */
function declarations(fiddle: Fiddle, statements: StatementFacts[], panel: Panel): string {
  return statements
    .filter(
      ({ kind, span }) => span.panel === panel && (kind === 'definition' || kind === 'setting'),
    )
    .map(({ span }) => `${fiddle[panel].slice(span.from, span.to)}\n;\n`)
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
function samplingRequest(
  fiddle: Fiddle,
  { statements }: Validation,
  table: Table,
): RunRequestInput {
  const columns = dataColumns(table).map((column) => {
    const [{ name }, type] = [column, typeOf(column)];
    const nested = ['ARRAY', 'MAP', 'MULTISET', 'ROW'].includes(type.kind) && fitsJson(type);
    return nested ? `JSON_STRING(${quoteIdentifier(name)})` : quoteIdentifier(name);
  });
  const path = table.name.split('.').map(quoteIdentifier).join('.');
  return {
    schema: declarations(fiddle, statements, 'schema'),
    query: `${declarations(fiddle, statements, 'query')}SELECT ${columns.join(', ')} FROM ${path}`,
    limits: WHOLE_TABLE,
    fresh: true,
  };
}

async function sampledRows(request: RunRequestInput, table: Table): Promise<Cell[][]> {
  const run = await FollowedRun.start(request);
  const { results, error, status } = await run.ended();
  const rows = results.at(-1)?.changelog.map(({ values }) => values) ?? [];
  if (error || rows.length === 0) throw new Error(error?.message ?? `${table.name} gave no rows.`);
  return status === 'finished' ? rows : rows.slice(0, SAMPLE_ROWS);
}

async function standInRows(table: Table, { tables, usage }: Validation): Promise<Cell[][]> {
  const { createRowGenerator, keyCount } = await import('@streamfiddle/table-data/generator');
  const own = tables.find(({ name }) => name === table.name) ?? table;
  const options = { table: own, tables, usage: usage ?? { expressions: [], written: [] } };
  const rowAt = createRowGenerator(options);
  const length = Math.min(keyCount(options) ?? SAMPLE_ROWS, WHOLE_TABLE.rows);
  return Array.from({ length }, (_, index) => rowAt(index));
}

/** The rows that a table would generate in a run, as table data. */
export async function freezeRows(fiddle: Fiddle, table: Table): Promise<string> {
  const script = await api.post<Validation>('/api/checks', {
    ...fiddle,
    data: {},
    messages: {},
    usage: true,
  });
  const rows = await (isGenerator(table)
    ? sampledRows(samplingRequest(fiddle, script, table), table)
    : standInRows(table, script));
  return writeCsv(
    dataColumns(table).map(({ name }) => name),
    rows,
  );
}
