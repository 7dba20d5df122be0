import type { Table } from '@streamfiddle/core/tables';
import { dataColumns, matchHeader, readCsv, writeCsv } from '@streamfiddle/table-data/cells';
import type { ImportOptions } from '@streamfiddle/table-data/imports';
import { messageOf, Problem } from '../terminal/problem';
import type { DataFile } from './input-files';
import type { ServerClient } from './server-client';

export type Spellings = Pick<ImportOptions, 'dates' | 'decimal'>;

type Note = (message: string) => void;

const REMEDIES = {
  dates: ' Give --dates day-first or --dates month-first to settle it.',
  decimal: ' Give --decimal point or --decimal comma to settle it.',
};

/** The columns that a file holds, with the name that an import gives each where it has no header. */
function storedColumns(table: Table): { name: string; unnamed: string }[] {
  return table.columns
    .filter(({ origin }) => origin === 'physical')
    .map(({ name }, at) => ({ name, unnamed: `column_${at + 1}` }));
}

/** Text columns take cells as written: `1.10` is a version there, and `$5` keeps its sign. */
function textColumns(table: Table): string[] {
  const names = dataColumns(table)
    .filter(({ type }) => /^(STRING|(VAR)?CHAR)/.test(type))
    .map(({ name }) => name);
  const stored = storedColumns(table).filter(({ name }) => names.includes(name));
  return [...names, ...stored.map(({ unnamed }) => unnamed)];
}

/**
 * Reads a file as Flink's formats would: by position if it has no header, and without the fields
 * that the table does not declare. While a declared column is missing too, such a field may be a
 * slip, and is left for the run to refuse.
 */
function fitToTable(csv: string, table: Table, note: Note): string {
  const { header, rows } = readCsv(csv);
  const roles = matchHeader(header, table);
  const isUnknown = (at: number): boolean => roles[at]?.role === 'unknown';
  const unknown = header.filter((_, at) => isUnknown(at));
  if (unknown.length === 0) return csv;
  const stored = storedColumns(table);
  const names = stored.map(({ name }) => name);
  if (header.join() === stored.map(({ unnamed }) => unnamed).join()) return writeCsv(names, rows);
  const given = roles.flatMap((role) => (role.role === 'value' ? role.column.name : []));
  if (!names.every((name) => given.includes(name))) return csv;
  note(`Left out ${unknown.join(', ')}, which ${table.name} does not declare.`);
  const known = <Item>(items: Item[]): Item[] => items.filter((_, at) => !isUnknown(at));
  return writeCsv(known(header), rows.map(known));
}

/** Turns each file into table data for the table that the script declares. */
export async function importFiles(
  client: ServerClient,
  files: DataFile[],
  tables: Table[],
  spellings: Spellings,
  note: Note,
): Promise<Record<string, string>> {
  const data: [string, string][] = [];
  for (const { table: name, file, bytes } of files) {
    const table = tables.find((declared) => declared.name === name);
    const noteOnFile: Note = (message) => note(`${file}: ${message}`);
    const { csv, notices } = await client
      .importFile(bytes, { ...spellings, text: table && textColumns(table) })
      .catch((error: unknown) => {
        throw new Problem(`${file}: ${messageOf(error)}`);
      });
    for (const { message, option } of notices)
      noteOnFile(message + (option ? REMEDIES[option] : ''));
    data.push([name, table ? fitToTable(csv, table, noteOnFile) : csv]);
  }
  return Object.fromEntries(data);
}
