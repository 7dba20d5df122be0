import { connectorTraits, type Table, type TableColumn } from '@streamfiddle/core/tables';
import type { CellProblem } from '../cells/cell-problem';
import { dataColumns } from '../cells/header';

/** Those that Flink's own code reads and writes here. The engine has the same list. */
export const TEXT_FORMATS = [
  'json',
  'csv',
  'raw',
  'debezium-json',
  'canal-json',
  'maxwell-json',
  'ogg-json',
] as const;
export type TextFormat = (typeof TEXT_FORMATS)[number];

/** How a format that is not text is spelt in JSON. */
export type Spelling = 'avro' | 'protobuf';

const SPELT_FORMATS = new Map<string, [TextFormat, Spelling | null]>([
  ['avro', ['json', 'avro']],
  ['avro-confluent', ['json', 'avro']],
  ['avro-registry', ['json', 'avro']],
  ['debezium-avro-confluent', ['debezium-json', 'avro']],
  ['avro-debezium-registry', ['debezium-json', 'avro']],
  ['protobuf', ['json', 'protobuf']],
  ['proto-registry', ['json', 'protobuf']],
  ['json-registry', ['json', null]],
  ['json-debezium-registry', ['debezium-json', null]],
]);

export interface PartField {
  /** Its name in the message. */
  name: string;
  /** Among the layout's columns. */
  position: number;
}

/** How the key or the value of a table's messages is written. */
export interface MessagePart {
  format: TextFormat;
  /** The format that the table names, if it names one. */
  declared: string | null;
  spelling: Spelling | null;
  /** Without their prefix. */
  options: Record<string, string>;
  /** What the table's options for this format begin with, such as `value.json.`. */
  prefix: string;
  fields: PartField[];
}

export interface MessageLayout {
  /** All but the computed ones. */
  columns: TableColumn[];
  key: MessagePart | null;
  value: MessagePart;
  /** A tombstone deletes its key. */
  upsert: boolean;
}

export function hasFormat({ options = {} }: Table): boolean {
  return 'format' in options || 'value.format' in options;
}

/** Its messages say themselves whether they insert, update or delete. */
export function isChangeFormat(format: TextFormat): boolean {
  return format.endsWith('-json');
}

export function isJsonFormat(format: TextFormat): boolean {
  return format.endsWith('json');
}

function partOf(
  { options = {}, connector }: Table,
  option: string,
  fields: PartField[],
): MessagePart | CellProblem {
  const declared = options[option] ?? null;
  const logsChanges = connectorTraits(connector).storage === 'database-log';
  const assumed = logsChanges && option !== 'key.format' ? 'debezium-json' : 'json';
  const own = TEXT_FORMATS.find((each) => each === declared);
  const [format, spelling] = SPELT_FORMATS.get(declared ?? '') ?? [own ?? assumed, null];
  if (declared !== null && !own && !SPELT_FORMATS.has(declared)) {
    const known = `${TEXT_FORMATS.join(', ')}, and Avro and Protobuf as JSON`;
    return { problem: `its format '${declared}' is not one that is read here: ${known}` };
  }
  const prefix = `${option.slice(0, -'format'.length)}${format}.`;
  const given = Object.entries(options).flatMap(([key, value]) =>
    key.startsWith(prefix) ? [[key.slice(prefix.length), value] as const] : [],
  );
  const iso = spelling && { 'timestamp-format.standard': 'ISO-8601' };
  return {
    format,
    declared,
    spelling,
    options: { ...Object.fromEntries(given), ...iso },
    prefix,
    fields,
  };
}

/** Which columns a table's key and value hold, and in which formats, by the Kafka connector's rules. */
export function messageLayout(table: Table): MessageLayout | CellProblem {
  const { options = {}, primaryKey } = table;
  const columns = dataColumns(table);
  const physical = columns.flatMap(({ name, origin }, position) =>
    origin === 'physical' ? { name, position } : [],
  );
  const upsert =
    connectorTraits(table.connector).upserts === 'always' ||
    options['changelog.mode']?.toLowerCase() === 'upsert';
  const listed = options['key.fields']?.split(';').map((name) => name.trim());
  const keyNames = upsert ? primaryKey : 'key.format' in options ? (listed ?? []) : [];
  const prefix = options['key.fields-prefix'] ?? '';
  const keyFields: PartField[] = [];
  for (const name of keyNames) {
    const field = physical.find((each) => each.name === name);
    if (!field) return { problem: `its key field ${name} is not one of its physical columns` };
    if (!name.startsWith(prefix)) {
      return { problem: `its key field ${name} lacks the 'key.fields-prefix' ${prefix}` };
    }
    keyFields.push({ ...field, name: name.slice(prefix.length) });
  }
  const exceptKey = /^except.key$/i.test(options['value.fields-include'] ?? '');
  const valueFields = physical.filter(({ name }) => !exceptKey || !keyNames.includes(name));

  const key = keyFields.length > 0 ? partOf(table, 'key.format', keyFields) : null;
  const value = partOf(table, 'value.format' in options ? 'value.format' : 'format', valueFields);
  if (key && 'problem' in key) return key;
  return 'problem' in value ? value : { columns, key, value, upsert };
}
