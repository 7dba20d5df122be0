import type { Table } from '@streamfiddle/core/tables';
import type { ImportNotice } from '@streamfiddle/table-data/imports';
import { fitToTable, optionsForTable, type Spellings } from '@streamfiddle/table-data/reading';
import { messageOf, Problem } from '../terminal/problem';
import type { DataFile } from './input-files';
import type { RunClient } from './server-client';

export interface ReadingFlags extends Spellings {
  allRows?: boolean;
}

type Note = (message: string) => void;

const REMEDIES = {
  dates: ' Give --dates day-first or --dates month-first to settle it.',
  decimal: ' Give --decimal point or --decimal comma to settle it.',
};

function withRemedy({ message, option, skipped }: ImportNotice): string {
  if (option) return message + REMEDIES[option];
  return skipped ? `${message} Give --all-rows to keep every row.` : message;
}

/**
 * Reads a file as Flink's formats would: without the fields that the table does not declare. While
 * a declared column is missing too, such a field may be a slip, and is left for the run to refuse.
 */
function tableData(csv: string, table: Table, note: Note): string {
  const { csv: fitted, unknown, missing } = fitToTable(csv, table);
  if (unknown.length > 0 && missing.length > 0) return csv;
  if (unknown.length > 0) {
    note(`Left out ${unknown.join(', ')}, which ${table.name} does not declare.`);
  }
  if (missing.length > 0) note(`It has no column for ${missing.join(', ')}, which will be NULL.`);
  return fitted;
}

/** Turns each file into table data for the table that the script declares. */
export async function importFiles(
  client: Pick<RunClient, 'importFile'>,
  files: DataFile[],
  tables: Table[],
  { dates, decimal, allRows }: ReadingFlags,
  note: Note,
): Promise<Record<string, string>> {
  const data: [string, string][] = [];
  for (const { table: name, file, bytes } of files) {
    const table = tables.find((declared) => declared.name === name);
    const noteOnFile: Note = (message) => note(`${file}: ${message}`);
    const rows = allRows ? 'all' : undefined;
    const { csv, notices } = await client
      .importFile(bytes, { dates, decimal, rows, ...(table && optionsForTable(table)) })
      .catch((error: unknown) => {
        throw new Problem(`${file}: ${messageOf(error)}`);
      });
    for (const notice of notices) noteOnFile(withRemedy(notice));
    data.push([name, table ? tableData(csv, table, noteOnFile) : csv]);
  }
  return Object.fromEntries(data);
}
