import type { Cell } from '@streamfiddle/core/tables';
import { CsvError, parse, type Options } from 'csv-parse/sync';
import { counted, quoted } from '../cells/cell-problem';
import { assertTableFits, ImportError } from './import-error';
import type { ImportNotice } from './import-schema';
import { speltDate } from './spelt-dates';
import { looksLikeNumber } from './spelt-numbers';

export interface DelimitedTable {
  delimiter: string;
  /** Empty where the file gives a column no name. */
  names: string[];
  columns: Cell[][];
  /** The line of the file on which each row ends. */
  lines: number[];
}

interface FileRecord {
  cells: Cell[];
  line: number;
}

/** In order of preference: text is likelier to hold a stray comma than a stray tab. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_RECORDS = 60;
const SAMPLE_CHARACTERS = 100_000;
const LENIENT: Options = {
  record_delimiter: '\n',
  relax_column_count: true,
  relax_quotes: true,
  skip_empty_lines: true,
  ltrim: true,
};

/** The record length that covers the most cells, and how many records have it. */
function usualWidth(records: readonly unknown[][]): { width: number; count: number } {
  const counts = new Map<number, number>();
  for (const { length } of records) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts]
    .map(([width, count]) => ({ width, count }))
    .filter(({ width, count }) => width > 1 && (count > 1 || width === records[0]?.length))
    .reduce((a, b) => (b.width * b.count > a.width * a.count ? b : a), { width: 1, count: 0 });
}

function detectDelimiter(text: string): string {
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const candidates = DELIMITERS.map((delimiter) => {
    const options = { ...LENIENT, delimiter, to: SAMPLE_RECORDS, skip_records_with_error: true };
    const records = sample.includes(delimiter) ? parse(sample, options) : [];
    const { count } = usualWidth(records);
    const splitsAll = records.every((record) => record.length > 1);
    return { delimiter, score: count > records.length / 4 ? count * (splitsAll ? 2 : 1) : 0 };
  });
  return candidates.reduce((a, b) => (b.score > a.score ? b : a), { delimiter: ',', score: 0 })
    .delimiter;
}

function readRecords(text: string, delimiter: string, rtrim = true): FileRecord[] {
  // `""` is the empty string, except from a program that quotes every cell, its header too.
  const keepsEmpty = !/^\s*"/.test(text) && /(^|[,;|\t])""([,;|\t]|$)/m.test(text);
  const records: FileRecord[] = [];
  // The parser builds an error for each row that is not as wide as the first, such as all those
  // below a title. Their stack traces would be most of its work.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    parse(text, {
      ...LENIENT,
      delimiter,
      rtrim,
      // Asking whether each cell was quoted triples the time, so only where it matters.
      cast: keepsEmpty ? (value, { quoting }) => value || (quoting ? '' : null) : undefined,
      on_record(values, { lines }) {
        const cells = keepsEmpty ? values : values.map((value) => value || null);
        records.push({ cells, line: lines });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser cannot both trim after a quote and let a cell such as `"Hi" she said` pass.
    if (rtrim && error.code !== 'CSV_QUOTE_NOT_CLOSED') return readRecords(text, delimiter, false);
    const cause =
      error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quote opens and is never closed' : error.message;
    throw new ImportError(`From line ${(records.at(-1)?.line ?? 0) + 1} of the file: ${cause}.`);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
  return records.filter(({ cells }) => cells.some((cell) => cell !== null));
}

const filled = ({ cells }: FileRecord): string[] => cells.filter((cell) => cell !== null);
const isValue = (cell: Cell | undefined): boolean =>
  !!cell && /\d/.test(cell) && (looksLikeNumber(cell) || speltDate(cell) !== null);

/** Skips a title, export details or a row of group names: what is too sparse to be the header. */
function findHeader(records: FileRecord[]): number {
  const sample = records.slice(0, SAMPLE_RECORDS);
  const { width } = usualWidth(sample.map(({ cells }) => cells));
  const used = Math.max(
    ...sample.filter(({ cells }) => cells.length === width).map((r) => filled(r).length),
  );
  const gap = sample.findIndex(({ line }, at) => at > 0 && line > (sample[at - 1]?.line ?? 0) + 1);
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

function withoutTotals(rows: FileRecord[], notices: ImportNotice[]): FileRecord[] {
  const [above, last] = rows.slice(-2);
  if (!above || !last) return rows;
  const [label = '', ...sums] = filled(last);
  if (!/^((grand )?totals?|sum|summe|gesamt):?$/i.test(label) || !sums.every(isValue)) return rows;
  const certain =
    filled(last).length < filled(above).length || isValue(above.cells[last.cells.indexOf(label)]);
  const fate = certain ? 'was left out' : 'was kept; delete it if it is no data';
  notices.push({ message: `Line ${last.line} looks like a row of totals, and ${fate}.` });
  return certain ? rows.slice(0, -1) : rows;
}

/** Finds the table in CSV-like text, whatever its delimiter and whatever stands around it. */
export function readDelimited(
  written: string,
  maxBytes: number,
  notices: ImportNotice[],
): DelimitedTable {
  const declared = /^"?sep=([^"\n])"?[,;]*\n/i.exec(written);
  const text = declared ? written.slice(declared[0].length - 1) : written;
  const delimiter = declared?.[1] ?? detectDelimiter(text);
  const records = readRecords(text, delimiter);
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
  const rows = withoutTotals(headerless ? table : table.slice(1), notices);
  assertTableFits(rows.length, header.length, maxBytes);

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
    delimiter,
    names: columns.map(({ name }) => name),
    columns: columns.map(({ cells }) => cells),
    lines: rows.map(({ line }) => line),
  };
}
