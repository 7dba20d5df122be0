import type { Cell } from '@streamfiddle/core/tables';
import { counted, quoted } from '../cells/cell-problem';
import { unguardFormula } from '../cells/formula-guard';
import { dataRows } from './data-rows';
import {
  filled,
  isBlank,
  isValue,
  readFileRecords,
  SAMPLE_RECORDS,
  usualWidth,
} from './file-records';
import type { FileRecord } from './file-records';
import { assertTableFits, ImportError } from './import-error';
import type { ImportNotice, ImportOptions } from './import-schema';

export interface DelimitedTable {
  /** Null for a single column. */
  delimiter: string | null;
  /** Empty where the file gives a column no name. */
  names: string[];
  columns: Cell[][];
  /** The line of the file on which each row ends. */
  lines: number[];
}

/** Skips a title, export details or a row of group names: what is too sparse to be the header. */
function findHeader(records: FileRecord[]): number {
  const sample = records.slice(0, SAMPLE_RECORDS);
  const { width } = usualWidth(sample.map(({ cells }) => cells));
  const used = Math.max(
    ...sample.filter(({ cells }) => cells.length === width).map((r) => filled(r).length),
  );
  const gap = sample.findIndex(({ line }, at) => at > 0 && line > (sample[at - 1]?.line ?? 0) + 1);
  if (width === 1 && gap !== -1 && gap + 1 < sample.length) {
    const values = sample.map(({ cells }) => isValue(cells[0]));
    if (values.every((value, at) => value === at > gap)) return gap;
  }
  const header = sample.findIndex((record, at) => {
    const count = filled(record).length;
    const [first = null] = record.cells;
    if (/^#|:$/.test(first ?? '') && count <= 2 && first !== '#') return false;
    // A table written with its row numbers leaves their column unnamed.
    if (count >= used || (first === null && count === used - 1)) return true;
    return count > used / 2 && (count > 2 || (at >= gap && record.cells.length === width));
  });
  return Math.max(0, header);
}

/** A first row is data if it has a number or a date wherever the next has, and is no row of years. */
function isHeaderless([first, second]: FileRecord[]): boolean {
  const values = first?.cells.filter(isValue) ?? [];
  if (!first || !second || values.every((cell) => /^(19|20)\d\d$/.test(cell ?? ''))) return false;
  return second.cells.every(
    (cell, at) => !isValue(cell) || !first.cells[at] || isValue(first.cells[at]),
  );
}

/** Takes off the apostrophe that a download puts before text that a spreadsheet would run. */
function unguarded(columns: Cell[][], notices: ImportNotice[]): Cell[][] {
  const guarded = columns
    .map((cells) => cells.find((cell) => unguardFormula(cell) !== cell))
    .find(Boolean);
  if (!guarded) return columns;
  notices.push({
    message: `${quoted(guarded)} and the like were read without the apostrophe, which only keeps a spreadsheet from running them.`,
  });
  return columns.map((cells) => cells.map(unguardFormula));
}

/** Finds the table in CSV-like text, whatever its delimiter and whatever stands around it. */
export function readDelimited(
  text: string,
  maxBytes: number,
  options: ImportOptions,
  notices: ImportNotice[],
): DelimitedTable {
  const { delimiter, records: all } = readFileRecords(text, options, notices);
  const records = all.filter((record) => !isBlank(record));
  const start = findHeader(records);
  const [first] = records;
  if (!first) throw new ImportError('The file has no rows.');
  if (start > 0) {
    const title = quoted(filled(first).join(' '));
    notices.push({ message: `Skipped ${counted(start, 'line')} above the header, from ${title}.` });
  }
  const table = records.slice(start);
  const headerless = isHeaderless(table);
  if (headerless)
    notices.push({ message: 'The first row holds values, not names, so it was read as data.' });
  const header = (table[0]?.cells ?? []).map((cell) => (headerless ? '' : (cell ?? '')));
  const below = all.slice(all.indexOf(table[0] ?? first) + (headerless ? 0 : 1));
  assertTableFits(below.length, header.length, maxBytes);
  const rows = options.rows === 'all' ? below : dataRows(below, header.length, notices);

  const place = (row: number): string => `Row ${row + 1} (line ${rows[row]?.line ?? 0})`;
  const long = rows.findIndex(({ cells }) => cells.findLastIndex(Boolean) >= header.length);
  if (long !== -1) {
    throw new ImportError(
      `${place(long)} has ${rows[long]?.cells.length ?? 0} cells and the header has ${header.length}. Put quotes around a cell that holds ${quoted(delimiter)}.`,
    );
  }
  const named = header.findLastIndex(Boolean) + 1;
  const short = rows.findIndex(({ cells }) => cells.length < named);
  if (short !== -1) {
    notices.push({
      message: `${place(short)} has fewer cells than the header; the missing ones are NULL.`,
      row: short + 1,
    });
  }
  const columns = header
    .map((name, at) => ({ name, cells: rows.map(({ cells }) => cells[at] ?? null) }))
    .filter(({ name, cells }) => name !== '' || cells.some(Boolean));
  return {
    delimiter: header.length === 1 ? null : delimiter,
    names: columns.map(({ name }) => name),
    columns: unguarded(
      columns.map(({ cells }) => cells),
      notices,
    ),
    lines: rows.map(({ line }) => line),
  };
}
