import type { Cell } from '@streamfiddle/core/tables';
import { findName, isInteger, readRecords, writeRecord } from '@streamfiddle/table-data/cells';
import { commasAreDecimal, splitOrDecimal, type Question } from '@streamfiddle/table-data/reading';
import type { GridColumn } from './grid-columns';

export interface PastedCells {
  /** For each pasted column, the index of the grid's column that takes it. */
  targets: number[];
  rows: Cell[][];
}

/** When commas part cells: `always` also parts a 2,5, and `never` is for the grid's own copies. */
export type Splitting = 'always' | 'if-csv' | 'never';

/** Spreadsheets copy tab-separated text. Lines that each fill the row with commas are CSV. */
function pastedRecords(text: string, room: number, splitting: Splitting): Cell[][] {
  const tabbed = readRecords(text, '\t').records;
  if (splitting === 'never' || text.includes('\t') || tabbed.length < 2 || room < 2) return tabbed;
  const isOneColumn = (): boolean =>
    commasAreDecimal(text.split('\n')) !== 'no' || (room === 2 && !/,\S|,$|, \d/m.test(text));
  for (const delimiter of [';', ',']) {
    const { records } = readRecords(text, delimiter);
    if (!records.every(({ length }) => length === room)) continue;
    return delimiter === ',' && splitting === 'if-csv' && isOneColumn() ? tabbed : records;
  }
  return tabbed;
}

/**
 * Where pasted text goes, from the column `start` on, or by name if its first line names columns.
 * A target past the last column means that it does not fit.
 */
export function readPaste(
  text: string,
  names: string[],
  start: number,
  splitting: Splitting = 'if-csv',
): PastedCells {
  const records = pastedRecords(text, names.length - start, splitting);
  const [first = [], ...rest] = records;
  const named = first.map((cell) => findName(names, cell ?? ''));
  if (rest.length > 0 && !named.includes(-1) && new Set(named).size === named.length) {
    return { targets: named, rows: rest };
  }
  const width = records.reduce((most, row) => Math.max(most, row.findLastIndex(Boolean) + 1), 1);
  return { targets: Array.from({ length: width }, (_, at) => start + at), rows: records };
}

export function copiedText(rows: Cell[][]): string {
  return rows.map((cells) => writeRecord(cells, '\t')).join('\n');
}

/** A column of whole numbers cannot take a 2,5, so there it may as well be two cells. */
export function splitQuestion(text: string, columns: GridColumn[], start: number): Question | null {
  const role = columns[start]?.role;
  const lines = text.trim().split('\n');
  if (columns.length - start !== 2 || role?.role !== 'value' || !isInteger(role.type)) return null;
  if (lines.length < 2 || commasAreDecimal(lines) !== 'maybe') return null;
  return splitOrDecimal(lines[0]?.trim() ?? '');
}
