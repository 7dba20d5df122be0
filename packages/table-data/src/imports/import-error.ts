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
/** The time that a file takes grows with its lines, however short they are. */
const MOST_LINES = 200_000;

export function tooLarge(maxBytes: number): ImportError {
  const megabytes = Number((maxBytes / 2 ** 20).toPrecision(3));
  const message = `The file makes more than ${megabytes} MB of table data, the limit for a fiddle. Import fewer rows or columns.`;
  return new ImportError(message, 'TOO_LARGE');
}

export function assertTextFits(text: string, maxBytes: number): void {
  if (text.length > maxBytes || new TextEncoder().encode(text).length > maxBytes) {
    throw tooLarge(maxBytes);
  }
  if (text.split('\n', MOST_LINES + 3).length > MOST_LINES + 2) {
    const most = MOST_LINES.toLocaleString('en');
    throw new ImportError(
      `The file has more than ${most} lines, the limit for an import.`,
      'TOO_LARGE',
    );
  }
}

/** Checked before the cells are laid out: a small file with sparse rows can span a huge table. */
export function assertTableFits(rows: number, columns: number, maxBytes: number): void {
  if (columns > MOST_COLUMNS) {
    throw new ImportError(`The file has more than ${MOST_COLUMNS} columns.`, 'TOO_LARGE');
  }
  if (rows * columns > maxBytes) throw tooLarge(maxBytes);
}

/** A check that needs no decoding. Only UTF-16, which has zero bytes, and CRLF shrink in that. */
export function assertBytesFit(bytes: Uint8Array, maxBytes: number): void {
  if (bytes.length > maxBytes + 2 * MOST_LINES && !bytes.includes(0)) throw tooLarge(maxBytes);
}
