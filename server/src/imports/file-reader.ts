import {
  ImportError,
  importFile,
  type ImportedTable,
  type ImportOptions,
} from '@streamfiddle/table-data/imports';

export interface FileRequest {
  bytes: Uint8Array;
  maxBytes: number;
  options: ImportOptions;
}

/** An error loses its class and fields on the way between threads. */
export type FileAnswer =
  { table: ImportedTable } | { refusal: Pick<ImportError, 'code' | 'message'> };

export function readFile({ bytes, maxBytes, options }: FileRequest): FileAnswer {
  try {
    return { table: importFile(bytes, maxBytes, options) };
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    return { refusal: { code: error.code, message: error.message } };
  }
}
