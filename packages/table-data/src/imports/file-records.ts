import type { Cell } from '@streamfiddle/core/tables';
import { CsvError, parse, type Options } from 'csv-parse/sync';
import { quoted } from '../cells/cell-problem';
import { readRecords } from '../cells/csv';
import { writeDownloadRecord } from '../cells/formula-guard';
import { commasAreDecimal, splitOrDecimal } from '../reading/decimal-mark';
import { speltDate } from '../reading/spelt-dates';
import { looksLikeNumber } from '../reading/spelt-numbers';
import { withoutCodeFence, withUnixLineEnds } from './decode';
import { ImportError } from './import-error';
import type { ImportNotice, ImportOptions } from './import-schema';

export interface FileRecord {
  cells: Cell[];
  /** The line of the file on which it ends. */
  line: number;
}

export interface FileRecords {
  delimiter: string;
  /** Blank ones are among them only where they may be rows of NULLs. */
  records: FileRecord[];
}

/** In order of preference: text is likelier to hold a stray comma than a stray tab. */
const DELIMITERS = ['\t', ';', '|', ','];
export const SAMPLE_RECORDS = 60;
/** No text holds this, so it splits nothing. */
const NO_DELIMITER = '\0';
const SAMPLE_CHARACTERS = 100_000;
const LENIENT: Options = {
  record_delimiter: '\n',
  relax_column_count: true,
  relax_quotes: true,
  skip_empty_lines: true,
  ltrim: true,
};

/** The record length that covers the most cells, and how many records have it. */
export function usualWidth(records: readonly unknown[][]): { width: number; count: number } {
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

function parseRecords(text: string, delimiter: string, rtrim = true): FileRecord[] {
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
    if (rtrim && error.code !== 'CSV_QUOTE_NOT_CLOSED') return parseRecords(text, delimiter, false);
    const cause =
      error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quote opens and is never closed' : error.message;
    throw new ImportError(`From line ${(records.at(-1)?.line ?? 0) + 1} of the file: ${cause}.`);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
  return records.filter((record) => !isBlank(record));
}

export function filled({ cells }: FileRecord): string[] {
  return cells.filter((cell) => cell !== null);
}

export function isBlank({ cells }: FileRecord): boolean {
  return cells.every((cell) => cell === null);
}

export function isValue(cell: Cell | undefined): boolean {
  return !!cell && /\d/.test(cell) && (looksLikeNumber(cell) || speltDate(cell) !== null);
}

/** The records of a file that is, to the character, what a CSV download writes. Nothing is guessed. */
function downloadedRecords(text: string): FileRecord[] | null {
  const firstLine = text.slice(0, text.indexOf('\n') + 1);
  const rewritten = (records: Cell[][]): string =>
    records.map((cells) => `${writeDownloadRecord(cells)}\n`).join('');
  if (!text.endsWith('\n') || /^[^"]*[;\t|\r]/.test(firstLine)) return null;
  const { records } = readRecords(text, ',');
  const [header = []] = records;
  const even = header.every(Boolean) && records.every(({ length }) => length === header.length);
  if (!even || rewritten(records) !== text) return null;
  let line = 0;
  return records.map((cells) => ({ cells, line: (line += cells.join('').split('\n').length) }));
}

function isOneColumn(text: string, options: ImportOptions, notices: ImportNotice[]): boolean {
  const lines = text
    .slice(0, SAMPLE_CHARACTERS)
    .trim()
    .split('\n')
    .slice(0, 10 * SAMPLE_RECORDS);
  const verdict = commasAreDecimal(lines);
  if (verdict !== 'maybe') return verdict === 'yes';
  if (options.decimal) return options.decimal === 'comma';
  if (options.type) return options.type.length === 1;
  const written = lines[0]?.trim() ?? '';
  notices.push({
    message: `Line 1: ${quoted(written)} is ambiguous: it was read as two columns, not as one number.`,
    ...splitOrDecimal(written),
  });
  return false;
}

/** Splits CSV-like text into records, whatever its delimiter and line ends. */
export function readFileRecords(
  raw: string,
  options: ImportOptions,
  notices: ImportNotice[],
): FileRecords {
  const written = withoutCodeFence(withUnixLineEnds(raw));
  const declared = /^"?sep=([^"\n])"?[,;]*\n/i.exec(written);
  const text = declared ? written.slice(declared[0].length - 1) : written;
  if (!declared) {
    if (isOneColumn(text, options, notices)) {
      return { delimiter: NO_DELIMITER, records: parseRecords(text, NO_DELIMITER) };
    }
    const records = raw.startsWith('```') ? null : downloadedRecords(raw);
    if (records) return { delimiter: ',', records };
  }
  const delimiter = declared?.[1] ?? detectDelimiter(text);
  return { delimiter, records: parseRecords(text, delimiter) };
}
