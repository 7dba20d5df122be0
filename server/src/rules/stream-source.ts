import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Table } from '@streamfiddle/core/tables';
import { fieldOptions, streamTables, type StreamSource } from '@streamfiddle/table-data/streams';
import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../http/refusal';
import type { Workers } from '../workers/workers';

export interface TableChoice {
  asked: string | undefined;
  /** The table that the stream has now. */
  current: string | undefined;
}

function definition({ table, csv, schema }: StreamSource): unknown {
  return [table, csv, csv === null && fieldOptions(table, schema)];
}

export function giveSameEvents(a: StreamSource, b: StreamSource): boolean {
  return isDeepStrictEqual(definition(a), definition(b));
}

function chooseTable(candidates: Table[], { asked, current }: TableChoice): Table {
  const named = candidates.find(({ name }) => name === (asked ?? current));
  const table = asked === undefined ? (named ?? candidates[0]) : named;
  if (table) return table;
  const message =
    asked === undefined
      ? 'A stream needs a table to flow into. Declare one in the schema.'
      : `The schema has no table ${asked} that a stream could flow into.`;
  throw new Refusal(400, 'NO_TABLE', message);
}

/** Has Flink read the fiddle's schema. Throws a Refusal if no stream can be made of it. */
export async function readSource(
  workers: Workers,
  fiddle: Fiddle,
  choice: TableChoice,
): Promise<StreamSource> {
  const { error, tables } = await workers.check({
    ...fiddle,
    query: '',
    data: {},
    mode: 'streaming',
  });
  if (error) {
    const { code, message, line, column } = error;
    throw new Refusal(400, code, `The schema has an error: ${message}`, {
      panel: 'schema',
      line,
      column,
    });
  }
  const table = chooseTable(streamTables(tables, fiddle.schema), choice);
  const csv = Object.hasOwn(fiddle.data, table.name) ? fiddle.data[table.name] : undefined;
  return { table, tables, schema: fiddle.schema, csv: csv ?? null };
}
