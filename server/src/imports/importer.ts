import {
  ImportError,
  type ImportedTable,
  type ImportOptions,
} from '@streamfiddle/table-data/imports';
import { createTaskLine } from '../threads/task-line';

export interface Importer {
  /** Rejects with an ImportError, or with a Refusal if too many files wait. */
  read(bytes: Uint8Array, options: ImportOptions): Promise<ImportedTable>;
  close(): Promise<void>;
}

/** Reads files on a thread, since a large one takes over a second. */
export function createImporter(maxBytes: number): Importer {
  const line = createTaskLine('files');
  return {
    async read(bytes, options) {
      const answer = await line.run('readFile', { bytes, maxBytes, options });
      if ('table' in answer) return answer.table;
      throw new ImportError(answer.refusal.message, answer.refusal.code);
    },

    close: () => line.close(),
  };
}
