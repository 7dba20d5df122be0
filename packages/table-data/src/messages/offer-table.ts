import type { MessageEnvelope } from '@streamfiddle/core/fiddles';
import type { Message } from '@streamfiddle/core/messages';
import { quoteString, writeIdentifier } from '@streamfiddle/sql';
import { LosslessNumber } from 'lossless-json';
import { counted } from '../cells/cell-problem';
import { isJsonObject, tryParseJson, type Json, type JsonObject } from '../cells/json';
import { isChangeFormat, type TextFormat } from './layout';
import { createLineReader, messageTexts } from './lines';
import { TypeChooser } from './message-types';
import { member } from './payload';

const SAMPLED_MESSAGES = 1000;
const MOST_COLUMNS = 500;
const KEY_PREFIX = 'key_';

export interface TableOffer {
  sql: string;
  format: TextFormat;
  /** What was guessed, or left out. */
  notes: string[];
}

interface Shape {
  format: TextFormat;
  columns: { name: string; type: string }[];
  /** The format's own, without their prefix. */
  options: Record<string, string>;
  /** How many of the texts are not in this format. */
  misfits: number;
}

function changeFormatOf(message: Json): TextFormat {
  const change = member(message, 'payload') ?? message;
  const has = (key: string): boolean => member(change, key) !== undefined;
  if (has('before') || has('after')) {
    if (has('op')) return 'debezium-json';
    if (has('op_type')) return 'ogg-json';
  }
  if (!has('type') || !has('data') || !has('database')) return 'json';
  return isJsonObject(member(change, 'data') ?? null) ? 'maxwell-json' : 'canal-json';
}

function recordsOf(message: Json, format: TextFormat): JsonObject[] {
  const change = member(message, 'payload') ?? message;
  const held = ['before', 'after', 'data'].map((key) => member(change, key) ?? null);
  return (format === 'json' ? [message] : held).flat().filter(isJsonObject);
}

function jsonShape(texts: string[]): Shape | null {
  const messages = texts
    .map((text) => tryParseJson(text) ?? null)
    .filter((json) => [json].flat().some(isJsonObject));
  const [first] = messages;
  if (first === undefined || messages.length * 2 < texts.length) return null;
  const format = changeFormatOf(first);
  const types = new TypeChooser();
  const columns = types.fieldsOf(messages.flatMap((message) => recordsOf(message, format)));
  const wrapped = format === 'debezium-json' && member(first, 'payload') !== undefined;
  const options = {
    ...(wrapped && { 'schema-include': 'true' }),
    ...(types.standard === 'ISO-8601' && { 'timestamp-format.standard': 'ISO-8601' }),
  };
  const misfits = texts.length - messages.length;
  return columns.length > 0 ? { format, columns, options, misfits } : null;
}

function csvValue(cell: string): Json {
  if (cell === 'true' || cell === 'false') return cell === 'true';
  if (/^-?(0|[1-9]\d*)(\.\d+)?$/.test(cell)) return new LosslessNumber(cell);
  return cell;
}

/** Every line must have as many cells. An empty cell is no number to Flink, so it makes text. */
function csvShape(texts: string[]): Shape | null {
  for (const delimiter of [',', '\t', ';', '|']) {
    const rows = texts.map((text) => text.replace(/"[^"]*"/g, 'text').split(delimiter));
    const width = rows[0]?.length ?? 0;
    if (width < 2 || rows.some(({ length }) => length !== width)) continue;
    const types = new TypeChooser();
    types.standard = 'SQL';
    const columns = Array.from({ length: width }, (_, at) => ({
      name: `field${at + 1}`,
      type: types.typeOf(rows.map((cells) => csvValue(cells[at] ?? ''))),
    }));
    const written = delimiter === '\t' ? '\\t' : delimiter;
    const options = { ...(delimiter !== ',' && { 'field-delimiter': written }) };
    return { format: 'csv', columns, options, misfits: 0 };
  }
  return null;
}

function rawShape(name: string): Shape {
  return { format: 'raw', columns: [{ name, type: 'STRING' }], options: {}, misfits: 0 };
}

/** A key is read only if every message has one, since Flink drops those that have none. */
function keyShape(messages: Message[]): Shape | null {
  const keys = messages.flatMap(({ key }) => key ?? []);
  if (keys.length < messages.length) return null;
  const shape = jsonShape(keys);
  const flat = shape?.columns.every(({ name, type }) => !type.includes('<') && !name.includes(';'));
  return shape?.format === 'json' && shape.misfits === 0 && flat ? shape : rawShape('text');
}

function metadataColumns(messages: Message[]): [name: string, definition: string][] {
  const some = (test: (message: Message) => boolean): boolean => messages.some(test);
  const known: [string, string, boolean][] = [
    ['timestamp', 'TIMESTAMP_LTZ(3)', some(({ timestamp }) => timestamp !== null)],
    ['partition', 'INT', some(({ partition }) => partition !== null)],
    ['offset', 'BIGINT', some(({ offset }) => offset !== null)],
    ['headers', 'MAP<STRING, BYTES>', some(({ headers }) => headers.length > 0)],
  ];
  return known
    .filter(([, , isGiven]) => isGiven)
    .map(([key, type]) => [`kafka_${key}`, `${type} METADATA FROM '${key}' VIRTUAL`]);
}

function formatOptions(part: string, { format, options }: Shape): [string, string][] {
  const own = Object.entries(options).map(([key, value]): [string, string] => [
    `${part}${format}.${key}`,
    value,
  ]);
  return [[`${part}format`, format], ...own];
}

/** A CREATE TABLE that reads these messages; null if there is none with a value to go by. */
export function offerTable(
  name: string,
  text: string,
  envelope?: MessageEnvelope,
): TableOffer | null {
  const lines = messageTexts(text, envelope);
  const messages = lines
    .slice(0, SAMPLED_MESSAGES)
    .map(createLineReader(lines, envelope))
    .flatMap((line) => ('message' in line ? line.message : []));
  const values = messages.flatMap(({ value }) => value ?? []);
  if (values.length === 0) return null;

  const value = jsonShape(values) ?? csvShape(values) ?? rawShape('message');
  const stored = value.columns.slice(0, MOST_COLUMNS);
  const isFree = (column: string): boolean => !stored.some((each) => each.name === column);
  const found = isChangeFormat(value.format) ? null : keyShape(messages);
  const key = found?.columns.every((each) => isFree(KEY_PREFIX + each.name)) ? found : null;
  const keyColumns = (key?.columns ?? []).map((it) => ({ ...it, name: KEY_PREFIX + it.name }));
  const keyNames = keyColumns.map((column) => column.name);
  const upsert = key !== null && values.length < messages.length;

  const elements = [
    ...[...keyColumns, ...stored].map((it) => `${writeIdentifier(it.name)} ${it.type}`),
    ...metadataColumns(messages).flatMap((it) => (isFree(it[0]) ? it.join(' ') : [])),
    ...(upsert ? [`PRIMARY KEY (${keyNames.map(writeIdentifier).join(', ')}) NOT ENFORCED`] : []),
  ];
  const options: [string, string][] = [
    ['connector', upsert ? 'upsert-kafka' : 'kafka'],
    ['topic', messages[0]?.topic ?? name],
    ['properties.bootstrap.servers', 'localhost:9092'],
  ];
  if (!upsert) options.push(['scan.startup.mode', 'earliest-offset']);
  if (key) {
    options.push(...formatOptions('key.', key), ['key.fields-prefix', KEY_PREFIX]);
    if (!upsert) options.push(['key.fields', keyNames.join(';')]);
    options.push(['value.fields-include', 'EXCEPT_KEY']);
  }
  options.push(...formatOptions(key ? 'value.' : '', value));

  const notes = [
    upsert && 'Some messages are tombstones, so the table is an upsert-kafka one, with their key.',
    value.format === 'csv' && 'CSV messages have no header, so name the columns yourself.',
    value.misfits > 0 && `${counted(value.misfits, 'line')} would fail: not ${value.format}.`,
    value.columns.length > MOST_COLUMNS && `Only the first ${MOST_COLUMNS} fields are declared.`,
    lines.length > SAMPLED_MESSAGES && `The types suit the first ${SAMPLED_MESSAGES} messages.`,
  ].filter((note) => note !== false);
  const listed = options.map((option) => option.map(quoteString).join(' = '));
  const sql = `CREATE TABLE ${writeIdentifier(name)} (\n  ${elements.join(',\n  ')}\n) WITH (\n  ${listed.join(',\n  ')}\n);`;
  return { sql, format: value.format, notes };
}
