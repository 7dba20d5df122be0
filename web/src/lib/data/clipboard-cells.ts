import type { Cell } from '@streamfiddle/core/tables';
import { findName, readRecords, writeRecord } from '@streamfiddle/table-data/cells';

export interface PastedCells {
  /** For each pasted column, the index of the grid's column that takes it. */
  targets: number[];
  rows: Cell[][];
}

/** Spreadsheets copy tab-separated text. Lines that each fill the row with commas are CSV. */
function pastedRecords(text: string, room: number): Cell[][] {
  const tabbed = readRecords(text, '\t').records;
  if (text.includes('\t') || tabbed.length < 2 || room < 2) return tabbed;
  const { records } = readRecords(text, ',');
  return records.every(({ length }) => length === room) ? records : tabbed;
}

/**
 * Where pasted text goes, from the column `start` on, or by name if its first line names columns.
 * A target past the last column means that it does not fit.
 */
export function readPaste(text: string, names: string[], start: number): PastedCells {
  const records = pastedRecords(text, names.length - start);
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
