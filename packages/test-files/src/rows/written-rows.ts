import { readCsv, type Sheet } from '@streamfiddle/table-data/cells';
import type { ImportedTable, ImportOptions } from '@streamfiddle/table-data/imports';
import { Malformed } from '../format/place';
import type { TextSource } from '../format/test-file';

/** Reads a file as an import does: here, or on a server. */
export type Importer = (bytes: Uint8Array, options: ImportOptions) => Promise<ImportedTable>;

/** Rows in a test file, or in a file that it names. */
export interface WrittenRows {
  source: TextSource;
  bytes: Uint8Array;
}

const REMEDIES = {
  dates: 'Say dates: day-first or dates: month-first.',
  decimal: 'Say decimal: point or decimal: comma.',
};

/** The rows, if they are table data to the letter, so that there is nothing to guess. */
export function plainSheet({ bytes }: WrittenRows): (Sheet & { csv: string }) | null {
  let csv: string;
  try {
    csv = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return null;
  }
  const { header, rows, problem } = readCsv(csv);
  const isPadded = /(^|,)[^\S\r\n]|[^\S\r\n](,|$)/m.test(csv.replace(/"[^"]*"/g, 'x'));
  const isEven = rows.every(({ length }) => length === header.length);
  return problem || isPadded || !isEven ? null : { header, rows, csv };
}

export function malformedRows({ source }: WrittenRows, message: string): Malformed {
  return new Malformed({
    place: source.place,
    message: 'file' in source ? `${source.file}: ${message}` : message,
  });
}

/** Reads rows however they are spelt. A test must not rest on a guess, so what is ambiguous is refused. */
export async function importedRows(
  written: WrittenRows,
  options: ImportOptions,
  importer: Importer,
): Promise<{ csv: string; notes: string[] }> {
  const { csv, notices, rowCount } = await importer(written.bytes, {
    ...options,
    badCells: 'mark',
  }).catch((error: unknown) => {
    throw malformedRows(written, error instanceof Error ? error.message : String(error));
  });
  const open = notices.find(({ option }) => option !== undefined);
  if (open?.option) throw malformedRows(written, `${open.message} ${REMEDIES[open.option]}`);
  const told = notices.filter(({ badCells, skipped }) => !badCells && (rowCount > 0 || skipped));
  return {
    csv,
    notes: told.map(({ message, skipped }) =>
      skipped ? `${message} allRows: true keeps every row.` : message,
    ),
  };
}
