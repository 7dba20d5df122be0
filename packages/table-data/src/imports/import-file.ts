import type { Cell } from '@streamfiddle/core/tables';
import { writeCsv } from '../cells/csv';
import { isControlColumn } from '../cells/header';
import { jsonAsText, type Json } from '../cells/json';
import { findName } from '../cells/names';
import { columnNames } from './column-names';
import { decodeFile, withoutCodeFence } from './decode';
import { readDelimited } from './delimited';
import { assertTextFits, ImportError } from './import-error';
import type { ImportedTable, ImportNotice, ImportOptions } from './import-schema';
import { inferJsonColumn } from './json-column';
import { looksLikeJson, readJsonRecords } from './json-records';
import { dateOrderOf, speltDate } from './spelt-dates';
import { decimalMarkOf, looksLikeNumber } from './spelt-numbers';
import { inferTextColumn, type Habits } from './text-column';
import type { ColumnDraft, TypedColumn } from './typed-column';

interface FileTable {
  names: string[];
  columns: Cell[][];
  lines: number[];
  delimiter?: string;
  /** The same columns, where the file is JSON. */
  json?: Json[][];
}

const SAMPLE_CELLS = 20;

function readTable(text: string, maxBytes: number, notices: ImportNotice[]): FileTable {
  if (!looksLikeJson(text)) return readDelimited(text, maxBytes, notices);
  const { names, columns: json, lines } = readJsonRecords(text, maxBytes);
  const asText = (value: Json): Cell => (value === null ? null : jsonAsText(value));
  return { names, lines, json, columns: json.map((values) => values.map(asText)) };
}

/** What the columns of one kind agree on, for those that do not tell by themselves. */
function agreed<Habit>(
  { columns }: FileTable,
  isOfKind: (text: string) => boolean,
  habitOf: (cells: Cell[]) => Habit | null,
): Habit | null {
  const alike = columns.filter((cells) =>
    cells.slice(0, SAMPLE_CELLS).every((cell) => !cell || isOfKind(cell)),
  );
  const habits = new Set(alike.map(habitOf).filter((habit) => habit !== null));
  return habits.size === 1 ? ([...habits][0] ?? null) : null;
}

function habitsOf(table: FileTable, options: ImportOptions): Habits {
  const dates =
    options.dates ??
    agreed(
      table,
      (text) => !/^\d{4}/.test(text) && speltDate(text) !== null,
      (cells) => dateOrderOf(cells.map((cell) => speltDate(cell ?? ''))),
    );
  if (table.json) return { dates, numbers: null };
  const mark = options.decimal ?? agreed(table, looksLikeNumber, decimalMarkOf);
  return { dates, numbers: { mark, semicolons: table.delimiter === ';' } };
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
  const text = withoutCodeFence(decodeFile(bytes, notices));
  if (text.trim() === '') throw new ImportError('The file is empty.');
  assertTextFits(text, maxBytes);
  const table = readTable(text, maxBytes, notices);
  const names = columnNames(table.names, notices);
  const habits = habitsOf(table, options);
  const asWritten = new Set(options.text?.map((name) => findName(names, name)));

  const typed = names.map((name, at): TypedColumn => {
    const cells = table.columns[at] ?? [];
    if (isControlColumn(name) || asWritten.has(at)) return { type: 'STRING', cells };
    const remark: ColumnDraft['remark'] = (index, cause, option) => {
      const line = table.lines[index];
      const place = `Row ${index + 1}${line === undefined ? '' : ` (line ${line})`}, column ${name}`;
      notices.push({ message: `${place}: ${cause}`, row: index + 1, column: name, option });
    };
    const values = table.json?.[at];
    const draft = { name, cells, remark };
    return values ? inferJsonColumn(draft, values, habits) : inferTextColumn(draft, habits);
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
  return { columns, csv, rowCount: rows.length, notices };
}
