import type { Cell } from '@streamfiddle/core/tables';

/** Table data as text cells, not yet checked against a table's types. */
export interface Sheet {
  header: string[];
  rows: Cell[][];
}

export interface CsvSheet extends Sheet {
  /** The first broken quotation. Its row counts from 1 below the header, which is row 0. */
  problem: { row: number; column: number; cause: string } | null;
}

interface Records {
  records: Cell[][];
  /** The cells whose quotation is broken; each is kept as it was written. */
  broken: { record: Cell[]; column: number; cause: string }[];
}

/** The position of the quote that closes the one at `opening`, or -1. */
function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at !== -1 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/**
 * Splits delimited text, telling an empty cell (NULL) from `""`. CSV libraries for the browser
 * erase that difference, which is why table data has a reader of its own.
 */
function* eachRecord(
  text: string,
  delimiter: string,
  broken: Records['broken'],
): Generator<Cell[]> {
  const endsCell = (at: number): boolean =>
    at >= text.length || text[at] === delimiter || text[at] === '\n' || text[at] === '\r';
  let at = text.startsWith('\uFEFF') ? 1 : 0;
  while (at < text.length) {
    const record: Cell[] = [];
    do {
      const start = at;
      if (text[at] === '"') {
        const closing = closingQuote(text, at);
        if (closing !== -1 && endsCell(closing + 1)) {
          record.push(text.slice(at + 1, closing).replaceAll('""', '"'));
          at = closing + 1;
          continue;
        }
        const cause =
          closing === -1
            ? 'a quote opens here and is never closed'
            : 'text follows the closing quote; write a quote inside a quoted cell as ""';
        broken.push({ record, column: record.length, cause });
      }
      while (!endsCell(at)) at++;
      record.push(at === start ? null : text.slice(start, at));
    } while (text[at++] === delimiter);
    if (text[at - 1] === '\r' && text[at] === '\n') at++;
    // A copy has no spare room, which in a narrow table is most of the memory.
    yield broken.at(-1)?.record === record ? record : record.slice();
  }
}

export function readRecords(text: string, delimiter: string): Records {
  const broken: Records['broken'] = [];
  return { records: [...eachRecord(text, delimiter, broken)], broken };
}

function isBlank(record: Cell[]): boolean {
  return record.length === 1 && record[0] === null;
}

/**
 * Reads table data, up to `mostRows`. A blank line is skipped, except under a single column, where
 * it is a NULL.
 */
export function readCsv(csv: string, mostRows = Infinity): CsvSheet {
  const broken: Records['broken'] = [];
  const rows: Cell[][] = [];
  let header: Cell[] | undefined;
  for (const record of eachRecord(csv, ',', broken)) {
    if (isBlank(record) && header?.length !== 1) continue;
    if (header) rows.push(record);
    else header = record;
    if (rows.length >= mostRows) break;
  }
  if (!header) return { header: [], rows: [], problem: null };
  const [first] = broken;
  return {
    header: header.map((name) => name ?? ''),
    rows,
    problem: first
      ? { row: rows.indexOf(first.record) + 1, column: first.column, cause: first.cause }
      : null,
  };
}

/** One record, without its line break. A cell that matches `alsoQuoted` is quoted as well. */
export function writeRecord(cells: readonly Cell[], delimiter = ',', alsoQuoted?: RegExp): string {
  return cells
    .map((cell) => {
      if (cell === null) return '';
      // An import, like many readers, trims the spaces around a cell that has no quotes.
      const plain = cell !== '' && !cell.includes(delimiter) && !/["\r\n\uFEFF]|^\s|\s$/.test(cell);
      return plain && !alsoQuoted?.test(cell) ? cell : `"${cell.replaceAll('"', '""')}"`;
    })
    .join(delimiter);
}

export function writeCsv(header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  return [header, ...rows].map((record) => `${writeRecord(record)}\n`).join('');
}
