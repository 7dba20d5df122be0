import type { Fiddle } from '@streamfiddle/core/fiddles';
import { connectorTraits, type Table } from '@streamfiddle/core/tables';
import { streamTables, type StreamSource } from '@streamfiddle/table-data/streams';
import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../http/refusal';
import type { Workers } from '../workers/workers';

export interface TableChoice {
  asked: string | undefined;
  /** The table that the stream has now. */
  current: string | undefined;
}

/** Neither its place in the schema nor where the real table is changes an event. */
function definition({ table, csv }: StreamSource): unknown {
  const { name, connector, columns, primaryKey, watermark } = table;
  const declared = columns.map((it) => [it.name, it.type, it.origin, it.expression]);
  return [name, connector, declared, primaryKey, watermark?.column, watermark?.expression, csv];
}

/** The `fields.*` options of a datagen or faker table shape its events. */
function fieldOptions({ table: { connector, options = {} }, csv }: StreamSource): unknown {
  const generates = csv === null && connectorTraits(connector).storage === 'generator';
  return Object.entries(options).filter(([key]) => generates && key.startsWith('fields.'));
}

export function giveSameEvents(a: StreamSource, b: StreamSource): boolean {
  const knowOptions = a.table.options !== undefined && b.table.options !== undefined;
  return (
    isDeepStrictEqual(definition(a), definition(b)) &&
    (!knowOptions || isDeepStrictEqual(fieldOptions(a), fieldOptions(b)))
  );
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
  const schemaAlone: Fiddle = { ...fiddle, query: '', data: {}, messages: {}, mode: 'streaming' };
  const { error, tables, usage } = await workers.validate(schemaAlone, { withUsage: true });
  if (error) {
    const { code, message, line, column } = error;
    throw new Refusal(400, code, `The schema has an error: ${message}`, {
      panel: 'schema',
      line,
      column,
    });
  }
  const table = chooseTable(streamTables(tables), choice);
  if (Object.hasOwn(fiddle.messages ?? {}, table.name)) {
    const message = `A live stream cannot replay the messages of ${table.name}. Give that table rows instead, or stream another.`;
    throw new Refusal(400, 'BAD_REQUEST', message);
  }
  const csv = Object.hasOwn(fiddle.data, table.name) ? fiddle.data[table.name] : undefined;
  return { table, tables, schema: fiddle.schema, flink: fiddle.flink, usage, csv: csv ?? null };
}
