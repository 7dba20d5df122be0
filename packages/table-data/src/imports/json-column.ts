import { writeIdentifier } from '@streamfiddle/sql';
import { quoted } from '../cells/cell-problem';
import { isJsonNumber, isJsonObject, jsonAsText, type Json } from '../cells/json';
import { keysOf, valuesAt } from './json-records';
import { numberType } from './number-column';
import { inferTextColumn, type Habits } from './text-column';
import { asType, STAYS_TEXT, type ColumnDraft, type TypedColumn } from './typed-column';

/** Objects with more keys than this between them are maps. */
const MOST_FIELDS = 50;

function kindOf(json: Json): string {
  if (Array.isArray(json)) return 'an array';
  if (isJsonNumber(json)) return 'a number';
  if (isJsonObject(json)) return 'an object';
  return typeof json === 'string' ? 'a string' : 'true or false';
}

/** Values of several kinds are kept as their text. */
function typeOf(values: readonly Json[]): string {
  const present = values.filter((value) => value !== null);
  if (present.length === 0) return 'STRING';
  if (present.every((value) => typeof value === 'boolean')) return 'BOOLEAN';
  if (present.every(isJsonNumber)) return numberType(present.map(({ value }) => value));
  if (present.every((value) => Array.isArray(value))) return `ARRAY<${typeOf(present.flat())}>`;
  if (!present.every(isJsonObject)) return 'STRING';
  const keys = keysOf(present);
  if (keys.length === 0 || keys.length > MOST_FIELDS || keys.some((key) => !/^.+$/.test(key))) {
    return `MAP<STRING, ${typeOf(present.flatMap((object) => Object.values(object)))}>`;
  }
  const fields = keys.map((key) => `${writeIdentifier(key)} ${typeOf(valuesAt(present, key))}`);
  return `ROW<${fields.join(', ')}>`;
}

/** `draft` holds the same values as text. */
export function inferJsonColumn(draft: ColumnDraft, values: Json[], habits: Habits): TypedColumn {
  const asText = { type: 'STRING', cells: draft.cells };
  const first = values.find((value) => value !== null) ?? '';
  const odd = values.findIndex((value) => value !== null && kindOf(value) !== kindOf(first));
  if (odd !== -1) {
    const written = quoted(jsonAsText(values[odd] ?? null));
    draft.remark(odd, `${written} is not ${kindOf(first)}, as earlier values are. ${STAYS_TEXT}`);
    return asText;
  }
  if (typeof first === 'string') {
    if (draft.cells.every((cell) => cell === null || /^-?(0|[1-9]\d*)(\.\d+)?$/.test(cell))) {
      const row = values.indexOf(first);
      if (row !== -1) draft.remark(row, `${quoted(first)} is a number in quotes. ${STAYS_TEXT}`);
    }
    return inferTextColumn(draft, habits);
  }
  const typed = asType(draft, typeOf(values), draft.cells);
  return typed === 'text' ? asText : typed;
}
