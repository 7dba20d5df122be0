// The import thread: it answers each file that it is sent, in order.
import { parentPort } from 'node:worker_threads';
import { ImportError, importFile } from '@streamfiddle/core/imports';
import type { ImportedTable, ImportOptions } from '@streamfiddle/core/imports';

export interface FileRequest {
  bytes: Uint8Array;
  maxBytes: number;
  options: ImportOptions;
}

/** An error loses its class and fields on the way between threads. */
export type FileAnswer =
  { table: ImportedTable } | { refusal: Pick<ImportError, 'code' | 'message'> };

function answer({ bytes, maxBytes, options }: FileRequest): FileAnswer {
  try {
    return { table: importFile(bytes, maxBytes, options) };
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    return { refusal: { code: error.code, message: error.message } };
  }
}

parentPort?.on('message', (request: FileRequest) => parentPort?.postMessage(answer(request)));
