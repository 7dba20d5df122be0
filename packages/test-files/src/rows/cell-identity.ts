import type { Cell } from '@streamfiddle/core/tables';
import { formatEventTime, parseEventTime } from '@streamfiddle/core/trace';
import {
  findName,
  isJsonObject,
  jsonAsText,
  MULTISET_COUNT,
  readCell,
  readDisplayText,
  tryParseJson,
  type DataType,
  type Json,
} from '@streamfiddle/table-data/cells';

const NESTED = ['ARRAY', 'MAP', 'MULTISET', 'ROW'];
const ZONED = /(\.\d{3})(\d*)(Z|[+-]\d\d:\d\d)$/;

/** A timestamp's text may have more digits than its type says, so all of them count. */
function widest(type: DataType): DataType {
  const isTime = type.kind === 'TIME' || type.kind === 'TIMESTAMP' || type.kind === 'TIMESTAMP_LTZ';
  return { ...type, nullable: true, ...(isTime && { precision: 9 }) };
}

/** Flink shows a TIMESTAMP_LTZ in the session's zone. */
function inZone(text: string, zone: string): string {
  const [, millis = '', finer = '', offset] = ZONED.exec(text) ?? [];
  const moment = offset === undefined ? null : parseEventTime(text.replace(ZONED, millis + offset));
  return moment === null ? text : formatEventTime(moment, zone) + finer;
}

function scalar(text: string, type: DataType, zone: string): Cell {
  const reading = readCell(text, widest(type));
  if ('problem' in reading) return text;
  if (reading.value === null || !type.kind.startsWith('TIME')) return reading.value;
  // As Flink shows it, for within a value whose strings keep it from being taken apart.
  const digits = 'precision' in type ? type.precision : 0;
  const shown = type.kind === 'TIMESTAMP_LTZ' ? inZone(reading.value, zone) : reading.value;
  return shown.replace(new RegExp(`(\\.\\d{${digits}}\\d*?)0*$`), '$1').replace(/\.$/, '');
}

/** Flink's display text, with each part in one spelling and a map's entries in order. */
function display(json: Json, type: DataType, zone: string): string {
  if (json === null) return 'NULL';
  const show = (part: Json | undefined, of: DataType): string => display(part ?? null, of, zone);
  if (type.kind === 'ARRAY' && Array.isArray(json)) {
    return `[${json.map((item) => show(item, type.element)).join(', ')}]`;
  }
  if (type.kind === 'ROW' && (Array.isArray(json) || isJsonObject(json))) {
    const keys = Object.keys(json);
    const values = Object.values(json);
    const places = type.fields.map(({ name }, at) =>
      Array.isArray(json) ? at : findName(keys, name),
    );
    if (keys.every((_, at) => places.includes(at))) {
      return `(${type.fields.map((field, at) => show(values[places[at] ?? -1], field.type)).join(', ')})`;
    }
  }
  if ((type.kind === 'MAP' || type.kind === 'MULTISET') && isJsonObject(json)) {
    const [keyType, valueType] =
      type.kind === 'MAP' ? [type.key, type.value] : [type.element, MULTISET_COUNT];
    const entries = Object.entries(json).map(
      ([key, value]) => `${show(key, keyType)}=${show(value, valueType)}`,
    );
    return `{${entries.sort().join(', ')}}`;
  }
  const text = jsonAsText(json);
  return NESTED.includes(type.kind) ? text : (scalar(text, type, zone) ?? 'NULL');
}

/**
 * The same text for cells that are the same value of the type: 3.5 and 3.50, or 10:00 and
 * 10:00:00.000. Nothing is rounded, and a cell that is no such value stays as it is.
 */
export function cellIdentity(cell: Cell, type: DataType, zone: string): Cell {
  if (cell === null || type.kind === 'STRING') return cell;
  if (!NESTED.includes(type.kind)) return scalar(cell, type, zone);
  const json = tryParseJson(cell) ?? readDisplayText(cell.trim(), type);
  if (json === null) return null;
  return json === undefined ? cell : display(json, type, zone);
}

/** Why no value of the type can be this cell, if none can. */
export function cellMisfit(cell: Cell, type: DataType): string | null {
  if (NESTED.includes(type.kind) || type.kind === 'OTHER') return null;
  const reading = readCell(cell, widest(type));
  return 'problem' in reading ? reading.problem : null;
}
