import { counted, quoted, refuse, type CellProblem } from './cell-problem';
import { isInteger, type DataType, type RowField } from './data-type';
import { MULTISET_COUNT, readDisplayText } from './display-text';
import { isJsonObject, jsonAsText, jsonObjectText, tryParseJson, writeJson } from './json';
import type { Json } from './json';
import { findName } from './names';
import { readScalar } from './scalar-value';

const EXAMPLES: Partial<Record<DataType['kind'], string>> = {
  ARRAY: 'a JSON array, like ["a", "b"]',
  MAP: 'a JSON object, like {"key": "value"}',
  MULTISET: 'a JSON object of counts, like {"a": 2}',
  ROW: 'a JSON object, like {"field": "value"}',
  VARIANT: 'JSON',
};

/** Leaves the recursion with the place and cause of the first bad part. */
class PartError extends Error {
  constructor(path: string, cause: string) {
    super(path ? `at ${path}, ${cause}` : cause);
  }
}

export function isNested(type: DataType): boolean {
  return type.kind in EXAMPLES;
}

function wrongShape(text: string, type: DataType): CellProblem {
  return refuse(text, `is not ${EXAMPLES[type.kind] ?? 'a single value'}`);
}

function leafText(text: string, type: DataType, path: string): string {
  const reading = isNested(type) ? readNested(text, type) : readScalar(text, type);
  if (typeof reading !== 'string') throw new PartError(path, reading.problem);
  return reading;
}

function fieldValues(json: Json, fields: RowField[], path: string): Json[] | undefined {
  if (Array.isArray(json)) {
    if (json.length === fields.length) return json;
    const found = counted(json.length, 'value');
    throw new PartError(path, `found ${found} for a ROW of ${counted(fields.length, 'field')}`);
  }
  if (!isJsonObject(json)) return undefined;
  const names = fields.map((field) => field.name);
  const values: Json[] = fields.map(() => null);
  for (const [key, value] of Object.entries(json)) {
    const field = findName(names, key);
    if (field === -1) {
      throw new PartError(path, `the ROW has no field ${quoted(key)}; it has ${names.join(', ')}`);
    }
    values[field] = value;
  }
  return values;
}

function writePart(json: Json, type: DataType, path: string): string {
  if (type.kind === 'VARIANT') return writeJson(json);
  if (json === null) {
    if (type.nullable) return 'null';
    throw new PartError(path, 'a value is missing, and the type is NOT NULL');
  }
  if (!isNested(type)) {
    const text = leafText(jsonAsText(json), type, path);
    // Only what every JSON reader keeps exact goes without quotes.
    return isInteger(type) && text.length < 16 ? text : JSON.stringify(text);
  }
  if (type.kind === 'ARRAY' && Array.isArray(json)) {
    return `[${json.map((item, i) => writePart(item, type.element, `${path}[${i + 1}]`)).join(',')}]`;
  }
  if ((type.kind === 'MAP' || type.kind === 'MULTISET') && isJsonObject(json)) {
    const keyType = type.kind === 'MAP' ? type.key : type.element;
    const valueType = type.kind === 'MAP' ? type.value : MULTISET_COUNT;
    return jsonObjectText(
      Object.entries(json).map(([key, value]) => [
        leafText(key, keyType, path),
        writePart(value, valueType, `${path}[${quoted(key)}]`),
      ]),
    );
  }
  if (type.kind === 'ROW') {
    const values = fieldValues(json, type.fields, path);
    if (values) {
      return jsonObjectText(
        type.fields.map((field, i) => [
          field.name,
          writePart(values[i] ?? null, field.type, path ? `${path}.${field.name}` : field.name),
        ]),
      );
    }
  }
  throw new PartError(path, wrongShape(jsonAsText(json), type).problem);
}

/** The canonical JSON of a value with parts, from JSON or from Flink's display text. */
export function readNested(written: string, type: DataType): string | CellProblem {
  const text = written.trim();
  let json = tryParseJson(text);
  // With a quote in it, the text is more likely mistyped JSON than display text.
  if (json === undefined && type.kind !== 'VARIANT' && !/"|[[({ ]'/.test(text)) {
    json = readDisplayText(text, type);
  }
  if (json === undefined) return wrongShape(text, type);
  try {
    return writePart(json, type, '');
  } catch (error) {
    if (error instanceof PartError) return { problem: error.message };
    if (error instanceof RangeError) return refuse(text, 'is nested too deeply');
    throw error;
  }
}
