import { isJsonObject, parseJson, tryParseJson, type Json, type JsonObject } from '../cells/json';
import { assertTableFits, ImportError } from './import-error';

export interface JsonTable {
  names: string[];
  columns: Json[][];
  /** The line of the file that each row is on; empty where the file is one JSON document. */
  lines: number[];
}

const COMMENT = /^\s*(\/\/|#)/;
/** Keeps every later walk of a value far from the end of the stack. */
const DEEPEST = 32;

export function looksLikeJson(text: string): boolean {
  const body = text.replace(/^(\s*\/\/.*\n){1,20}/, '').trimStart();
  return /^(\{\s*["}]|\[\s*[{\]])/.test(body);
}

function isDeeperThan(json: Json, depth: number): boolean {
  if (!Array.isArray(json) && !isJsonObject(json)) return false;
  return depth === 0 || Object.values(json).some((part) => isDeeperThan(part, depth - 1));
}

function parseAt(text: string, place: string): Json {
  try {
    return parseJson(text);
  } catch (error) {
    const cause =
      error instanceof SyntaxError ? error.message.slice(0, 200) : 'it is nested too deeply';
    throw new ImportError(`${place} is not valid JSON: ${cause}.`);
  }
}

function readValues(text: string): { values: Json[]; lines: number[] } {
  const numbered = text
    .split('\n')
    .map((line, at) => ({ line: line.trim(), number: at + 1 }))
    .filter(({ line }) => line !== '' && !COMMENT.test(line));
  const first = numbered[0]?.line ?? '';
  if (first.startsWith('[') || (first === '{' && tryParseJson(text) !== undefined)) {
    const document = parseAt(numbered.map(({ line }) => line).join('\n'), 'The file');
    return { values: Array.isArray(document) ? document : [document], lines: [] };
  }
  return {
    values: numbered.map(({ line, number }) => parseAt(line.replace(/,$/, ''), `Line ${number}`)),
    lines: numbered.map(({ number }) => number),
  };
}

/** Each key that the objects have, in the order first seen. */
export function keysOf(objects: readonly JsonObject[]): string[] {
  const keys = new Set<string>();
  for (const object of objects) for (const key of Object.keys(object)) keys.add(key);
  return [...keys];
}

export function valuesAt(objects: readonly JsonObject[], key: string): Json[] {
  return objects.map((object) => (Object.hasOwn(object, key) ? (object[key] ?? null) : null));
}

/** Reads JSON Lines, or one array of objects. */
export function readJsonRecords(text: string, maxBytes: number): JsonTable {
  const { values, lines } = readValues(text);
  const records = values.map((value, row) => {
    if (!isJsonObject(value)) throw new ImportError(`Row ${row + 1} is not a JSON object.`);
    if (isDeeperThan(value, DEEPEST)) {
      throw new ImportError(`Row ${row + 1} is nested more than ${DEEPEST} deep.`);
    }
    return value;
  });
  const names = keysOf(records);
  if (names.length === 0) throw new ImportError('The file has no rows.');
  assertTableFits(records.length, names.length, maxBytes);
  return { names, columns: names.map((name) => valuesAt(records, name)), lines };
}
