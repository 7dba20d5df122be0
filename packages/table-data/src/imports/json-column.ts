import { writeIdentifier } from '@streamfiddle/sql';
import { quoted } from '../cells/cell-problem';
import { isJsonNumber, isJsonObject, jsonAsText, type Json } from '../cells/json';
import type { Habits } from '../reading/habits';
import { numberType } from '../reading/number-column';
import { readTextColumn } from '../reading/text-column';
import {
  areFew,
  asType,
  STAYS_TEXT,
  type ColumnDraft,
  type TypedColumn,
} from '../reading/typed-column';
import { keysOf, valuesAt } from './json-records';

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
export function readJsonColumn(draft: ColumnDraft, values: Json[], habits: Habits): TypedColumn {
  const asText = { type: 'STRING', cells: draft.cells };
  const first = values.find((value) => value !== null) ?? '';
  const odd = values.findIndex((value) => value !== null && kindOf(value) !== kindOf(first));
  if (draft.declared !== null) {
    if (odd === -1 && typeof first === 'string') return readTextColumn(draft, habits);
    // A JSON number has one spelling, and is never a spreadsheet's date.
    const typed = asType(draft, draft.declared, draft.cells);
    return typed === 'text' ? asText : typed;
  }
  if (odd !== -1) {
    const present = values.filter((value) => value !== null);
    const usual = [
      present.filter(isJsonNumber),
      present.filter((each) => typeof each === 'boolean'),
    ].find(({ length }) => length > 0 && areFew(present.length - length, length));
    if (usual && draft.marks) {
      const typed = asType(draft, typeOf(usual), draft.cells);
      return typed === 'text' ? asText : typed;
    }
    const written = quoted(jsonAsText(values[odd] ?? null));
    draft.remark(odd, `${written} is not ${kindOf(first)}, as earlier values are. ${STAYS_TEXT}`);
    return asText;
  }
  if (typeof first === 'string') {
    if (draft.cells.every((cell) => cell === null || /^-?(0|[1-9]\d*)(\.\d+)?$/.test(cell))) {
      const row = values.indexOf(first);
      if (row !== -1) draft.remark(row, `${quoted(first)} is a number in quotes. ${STAYS_TEXT}`);
    }
    return readTextColumn(draft, habits);
  }
  const typed = asType(draft, typeOf(values), draft.cells);
  return typed === 'text' ? asText : typed;
}
