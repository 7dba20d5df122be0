import type { RowField, TableColumn } from '@streamfiddle/core/tables';
import { typeOf, type DataType } from '../cells/data-type';
import { isJsonNumber, isJsonObject, tryParseJson, writeJson, type Json } from '../cells/json';
import type { MessagePart, Spelling } from './layout';

const DAY_MS = 86_400_000;
const AVRO_BRANCHES = 'boolean int long float double bytes string array map'.split(' ');

/** Avro wraps the value of a union, such as a nullable field's, in an object that names its type. */
function outOfUnion(json: Json, type: DataType): Json {
  const [entry, other] = isJsonObject(json) ? Object.entries(json) : [];
  if (!entry || other) return json;
  const [branch, inner] = entry;
  if (type.kind === 'ROW') {
    const isField = type.fields.some(({ name }) => name === branch);
    return !isField && isJsonObject(inner) ? inner : json;
  }
  if (type.kind === 'MAP' || type.kind === 'MULTISET') {
    return branch === 'map' && isJsonObject(inner) ? inner : json;
  }
  // An enum or a fixed goes by its own name.
  return AVRO_BRANCHES.includes(branch) || typeof inner === 'string' ? inner : json;
}

/** Avro spells each byte as the character with its number. */
function bytesOf(text: string): number[] | null {
  const bytes = Array.from(text, (character) => character.charCodeAt(0));
  return bytes.every((byte) => byte < 256) ? bytes : null;
}

function avroDecimal(text: string, scale: number): string {
  const bytes = bytesOf(text);
  if (!bytes || bytes.length > 17 || /^-?\d+\.\d+$/.test(text)) return text;
  const unsigned = bytes.reduce((sum, byte) => sum * 256n + BigInt(byte), 0n);
  return `${BigInt.asIntN(bytes.length * 8, unsigned)}E-${scale}`;
}

function avroScalar(json: Json, type: DataType): Json {
  if (typeof json === 'string') {
    if (type.kind === 'DECIMAL') return avroDecimal(json, type.scale);
    return type.kind === 'BYTES' && bytesOf(json) ? btoa(json) : json;
  }
  if (!isJsonNumber(json)) return json;
  const isMicros = 'precision' in type && type.precision > 3;
  const count = Number(json.value);
  const time = new Date(type.kind === 'DATE' ? count * DAY_MS : isMicros ? count / 1000 : count);
  if (Number.isNaN(time.getTime())) return json;
  const iso = time.toISOString().slice(0, -1) + (isMicros && count > 0 ? json.value.slice(-3) : '');
  if (type.kind === 'DATE') return iso.slice(0, 10);
  if (type.kind === 'TIME') return iso.slice(11);
  if (type.kind === 'TIMESTAMP') return iso;
  return type.kind === 'TIMESTAMP_LTZ' ? `${iso}Z` : json;
}

/** Protobuf spells a google.protobuf.Timestamp as text, and Flink reads it as its two fields. */
function protobufTimestamp(text: string): Json {
  const time = Date.parse(text);
  if (Number.isNaN(time)) return text;
  const nanos = /\.(\d{1,9})/.exec(text)?.[1]?.padEnd(9, '0') ?? '0';
  return { seconds: String(Math.floor(time / 1000)), nanos };
}

function lowerCamelCase(name: string): string {
  return name.replace(/_+(.)/g, (_, letter: string) => letter.toUpperCase());
}

function respell(given: Json, type: DataType, spelling: Spelling): Json {
  const json = spelling === 'avro' ? outOfUnion(given, type) : given;
  if (type.kind === 'ARRAY' && Array.isArray(json)) {
    return json.map((element) => respell(element, type.element, spelling));
  }
  if (!isJsonObject(json)) {
    if (spelling === 'avro') return avroScalar(json, type);
    const isTime = type.kind === 'ROW' && type.fields[0]?.name === 'seconds';
    return isTime && typeof json === 'string' ? protobufTimestamp(json) : json;
  }
  const entries = Object.entries(json).map(([key, value]): [string, Json] => {
    if (type.kind === 'MAP') return [key, respell(value, type.value, spelling)];
    const field = (type.kind === 'ROW' ? type.fields : []).find(
      ({ name }) => name === key || (spelling === 'protobuf' && lowerCamelCase(name) === key),
    );
    return field ? [field.name, respell(value, field.type, spelling)] : [key, value];
  });
  return Object.fromEntries(entries);
}

export function fieldsOfPart({ fields }: MessagePart, columns: TableColumn[]): RowField[] {
  return fields.flatMap(({ name, position }) => {
    const column = columns[position];
    return column ? { name, type: typeOf(column) } : [];
  });
}

/** Turns the JSON in which Avro's and Protobuf's tools print a record into what Flink's JSON format reads. */
export function createRespeller(
  part: MessagePart | null,
  columns: TableColumn[],
): (text: string | null) => string | null {
  const spelling = part?.spelling;
  if (!spelling) return (text) => text;
  const rowOf = (fields: RowField[]): DataType => ({ kind: 'ROW', nullable: true, fields });
  const row = rowOf(fieldsOfPart(part, columns));
  const change = rowOf(['before', 'after'].map((name) => ({ name, type: row })));
  return (text) => {
    const json = text === null ? undefined : tryParseJson(text);
    if (json === undefined) return text;
    return writeJson(respell(json, part.format === 'json' ? row : change, spelling));
  };
}
