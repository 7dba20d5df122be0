import type { Cell } from '@streamfiddle/core/tables';
import { quoted } from '../cells/cell-problem';
import { writeCsv } from '../cells/csv';
import { parseDataType } from '../cells/data-type';
import { isControlColumn } from '../cells/header';
import { jsonAsText, type Json } from '../cells/json';
import { findName } from '../cells/names';
import { habitsOf } from '../reading/habits';
import { isText, readTextColumn } from '../reading/text-column';
import type { ColumnDraft, TypedColumn } from '../reading/typed-column';
import { columnNames } from './column-names';
import { decodeFile, withoutCodeFence, withUnixLineEnds } from './decode';
import { readDelimited } from './delimited';
import { assertTextFits, ImportError } from './import-error';
import type { ImportedTable, ImportNotice, ImportOptions } from './import-schema';
import { readJsonColumn } from './json-column';
import { looksLikeJson, readJsonRecords } from './json-records';

interface FileTable {
  names: string[];
  columns: Cell[][];
  lines: number[];
  delimiter: string | null;
  /** The same columns, where the file is JSON. */
  json?: Json[][];
}

const LONGEST_TYPE = 60;

function readJsonTable(text: string, maxBytes: number): FileTable {
  const { names, columns: json, lines } = readJsonRecords(text, maxBytes);
  const asText = (value: Json): Cell => (value === null ? null : jsonAsText(value));
  return { names, lines, json, delimiter: ',', columns: json.map((values) => values.map(asText)) };
}

/** The type that the options give each column, or null. */
function declaredTypes(
  table: FileTable,
  names: string[],
  options: ImportOptions,
): (string | null)[] {
  const given = (options.type ?? []).map((option) => {
    const [, name = '', type = ''] = /^(.*):([^:]*)$/s.exec(option) ?? [];
    if (type.length > LONGEST_TYPE || parseDataType(type).kind === 'OTHER') {
      throw new ImportError(
        `type takes a column and its type, as in price:DECIMAL(10, 2), not ${quoted(option)}.`,
      );
    }
    return { at: findName(names, name), type };
  });
  const inOrder =
    table.names.every((name) => name === '') &&
    given.length >= names.length &&
    given.every(({ at }) => at === -1);
  const types = new Map(given.map(({ at, type }, place) => [inOrder ? place : at, type]));
  for (const name of options.text ?? []) types.set(findName(names, name), 'STRING');
  return names.map((name, at) => (isControlColumn(name) ? 'STRING' : (types.get(at) ?? null)));
}

function withFix(notice: ImportNotice): ImportNotice {
  const { option, readings = {}, orType, column = '', skipped } = notice;
  const fixes = [
    ...Object.keys(readings).map((value) => `${option ?? ''}=${value}`),
    ...(orType ? [`type=${column}:${orType}`] : []),
    ...(skipped ? ['rows=all'] : []),
  ];
  return fixes.length > 0 ? { ...notice, fix: fixes.join(' or ') } : notice;
}

/**
 * Reads a CSV, TSV or JSON Lines file as table data, and infers its types. Whatever was skipped,
 * assumed or left as text is in the notices. Throws an ImportError.
 */
export function importFile(
  bytes: Uint8Array,
  maxBytes: number,
  options: ImportOptions = {},
): ImportedTable {
  const notices: ImportNotice[] = [];
  const raw = decodeFile(bytes, notices);
  const text = withoutCodeFence(withUnixLineEnds(raw));
  if (text.trim() === '') throw new ImportError('The file is empty.');
  assertTextFits(text, maxBytes);
  const table: FileTable = looksLikeJson(text)
    ? readJsonTable(text, maxBytes)
    : readDelimited(raw, maxBytes, options, notices);
  const names = columnNames(table.names, notices);
  const declared = declaredTypes(table, names, options);
  const habits = {
    ...habitsOf(
      table.columns.filter((_, at) => !isText(declared[at] ?? null)),
      options,
      table.delimiter,
    ),
    quotesText: table.json !== undefined,
  };

  const typed = names.map((name, at): TypedColumn => {
    const cells = table.columns[at] ?? [];
    const type = declared[at] ?? null;
    if (isText(type)) return { type: 'STRING', cells };
    const remark: ColumnDraft['remark'] = (index, cause, details) => {
      const line = table.lines[index];
      const place = `Row ${index + 1}${line === undefined ? '' : ` (line ${line})`}, column ${name}`;
      notices.push({ message: `${place}: ${cause}`, row: index + 1, column: name, ...details });
    };
    const draft = { name, cells, remark, declared: type, marks: options.badCells === 'mark' };
    const values = table.json?.[at];
    return values ? readJsonColumn(draft, values, habits) : readTextColumn(draft, habits);
  });

  const rows = (typed[0]?.cells ?? []).map((_, row) =>
    typed.map(({ cells }) => cells[row] ?? null),
  );
  if (rows.length === 0) notices.push({ message: 'The file has a header and no rows.' });
  const csv = writeCsv(names, rows);
  assertTextFits(csv, maxBytes);
  const columns = names
    .map((name, at) => ({ name, type: typed[at]?.type ?? 'STRING' }))
    .filter(({ name }) => !isControlColumn(name));
  return { columns, csv, rowCount: rows.length, notices: notices.map(withFix) };
}
