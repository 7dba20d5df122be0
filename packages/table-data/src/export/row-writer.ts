import type { Cell, Change, Column } from '@streamfiddle/core/tables';
import { isNumeric, typeOf, type DataType } from '../cells/data-type';
import { readDisplayText } from '../cells/display-text';
import { guardFormula, writeDownloadRecord } from '../cells/formula-guard';
import { isJsonObject, jsonAsText, jsonObjectText, tryParseJson, writeJson } from '../cells/json';
import type { Json } from '../cells/json';
import { escapeMarkdown } from './markdown';

export const EXPORT_FORMATS = {
  csv: { label: 'CSV', extension: 'csv', mediaType: 'text/csv' },
  jsonl: { label: 'JSON Lines', extension: 'jsonl', mediaType: 'application/jsonl' },
  markdown: { label: 'Markdown', extension: 'md', mediaType: 'text/markdown' },
} as const;
export type ExportFormat = keyof typeof EXPORT_FORMATS;

export interface ExportedRows {
  columns: readonly Column[];
  rows: readonly (readonly Cell[])[];
}

/** Writes a result a row at a time. Whatever it gives ends in a line break, unless it is empty. */
export interface RowWriter {
  header: string;
  line(values: readonly Cell[]): string;
}

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;

function csvWriter(columns: readonly Column[]): RowWriter {
  const line = (values: readonly Cell[]): string =>
    `${writeDownloadRecord(values.map(guardFormula))}\n`;
  return { header: line(columns.map((column) => column.name)), line };
}

function typedJson(json: Json, type: DataType): string {
  if (type.kind === 'ARRAY' && Array.isArray(json)) {
    return `[${json.map((item) => typedJson(item, type.element)).join(',')}]`;
  }
  if (type.kind === 'ROW' && Array.isArray(json)) {
    return jsonObjectText(type.fields.map((f, i) => [f.name, typedJson(json[i] ?? null, f.type)]));
  }
  if (isJsonObject(json)) {
    const write = (value: Json): string =>
      type.kind === 'MAP' ? typedJson(value, type.value) : jsonAsText(value);
    return jsonObjectText(Object.entries(json).map(([key, value]) => [key, write(value)]));
  }
  if (typeof json !== 'string') return writeJson(json);
  if (isNumeric(type) && JSON_NUMBER.test(json)) return json;
  if (type.kind === 'BOOLEAN' && /^(true|false)$/i.test(json)) return json.toLowerCase();
  return JSON.stringify(json);
}

/** Display text does not quote strings, so a value that holds any cannot be taken apart safely. */
function holdsText(type: DataType): boolean {
  if (type.kind === 'ARRAY' || type.kind === 'MULTISET') return holdsText(type.element);
  if (type.kind === 'MAP') return holdsText(type.key) || holdsText(type.value);
  if (type.kind === 'ROW') return type.fields.some((field) => holdsText(field.type));
  return ['STRING', 'VARIANT', 'OTHER'].includes(type.kind);
}

function jsonValue(cell: Cell, type: DataType): string {
  if (cell === null) return 'null';
  if (type.kind === 'VARIANT') return writeJson(tryParseJson(cell) ?? cell);
  return typedJson(holdsText(type) ? cell : (readDisplayText(cell, type) ?? cell), type);
}

function jsonLinesWriter(columns: readonly Column[]): RowWriter {
  const keys = new Set<string>();
  const fields = columns.map((column) => {
    const { name } = column;
    let key = name;
    for (let copy = 2; keys.has(key); copy++) key = `${name}_${copy}`;
    keys.add(key);
    return { key, type: typeOf(column) };
  });
  return {
    header: '',
    line: (values) =>
      `${jsonObjectText(fields.map(({ key, type }, i) => [key, jsonValue(values[i] ?? null, type)]))}\n`,
  };
}

function markdownWriter(columns: readonly Column[]): RowWriter {
  const row = (cells: string[]): string => `| ${cells.join(' | ')} |\n`;
  const line = (values: readonly Cell[]): string =>
    row(values.map((cell) => (cell === null ? '_NULL_' : escapeMarkdown(cell))));
  const rule = columns.map((column) => (isNumeric(typeOf(column)) ? '---:' : '---'));
  return { header: line(columns.map((column) => column.name)) + row(rule), line };
}

export function createRowWriter(format: ExportFormat, columns: readonly Column[]): RowWriter {
  return { csv: csvWriter, jsonl: jsonLinesWriter, markdown: markdownWriter }[format](columns);
}

export function exportRows(format: ExportFormat, { columns, rows }: ExportedRows): string {
  const writer = createRowWriter(format, columns);
  return writer.header + rows.map((values) => writer.line(values)).join('');
}

/** A changelog with its kinds in a leading `_kind` column, as table data spells them. */
export function changelogAsRows(
  columns: readonly Column[],
  changes: readonly Change[],
): ExportedRows {
  return {
    columns: [{ name: '_kind', type: 'STRING NOT NULL' }, ...columns],
    rows: changes.map(({ kind, values }) => [kind, ...values]),
  };
}
