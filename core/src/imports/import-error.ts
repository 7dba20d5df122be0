/** A file that cannot be read as a table. The message names the cause. */
export class ImportError extends Error {
  override readonly name = 'ImportError';
  readonly code: 'DATA_ERROR' | 'TOO_LARGE';

  constructor(message: string, code: ImportError['code'] = 'DATA_ERROR') {
    super(message);
    this.code = code;
  }
}

const MOST_COLUMNS = 1000;

export function tooLarge(maxBytes: number): ImportError {
  const megabytes = Number((maxBytes / 2 ** 20).toPrecision(3));
  const message = `The file holds more than ${megabytes} MB, the limit for a fiddle's table data. Import fewer rows or columns.`;
  return new ImportError(message, 'TOO_LARGE');
}

/** Checked before the cells are laid out: a small file with sparse rows can span a huge table. */
export function assertTableFits(rows: number, columns: number, maxBytes: number): void {
  if (columns > MOST_COLUMNS) {
    throw new ImportError(`The file has more than ${MOST_COLUMNS} columns.`, 'TOO_LARGE');
  }
  if (rows * columns > maxBytes) throw tooLarge(maxBytes);
}
