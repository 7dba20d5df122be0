import { createTurns } from '@streamfiddle/core/async';
import {
  ImportError,
  type ImportedTable,
  type ImportOptions,
} from '@streamfiddle/table-data/imports';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Refusal } from '../http/refusal';
import type { FileAnswer, FileRequest } from './file-reader';

/** Each waiting request holds its file in memory. */
const MOST_WAITING = 30;
/** Someone who imports tries a few options. After that, the thread's heap is given back. */
const KEEP_THREAD_MS = 15_000;

export interface Importer {
  /** Rejects with an ImportError, or with a Refusal if too many files wait. */
  read(bytes: Uint8Array, options: ImportOptions): Promise<ImportedTable>;
  close(): Promise<void>;
}

/** Reads files one at a time on a thread of their own, since a large one takes over a second. */
export function createImporter(maxBytes: number): Importer {
  let thread: Worker | undefined;
  let retirement: NodeJS.Timeout | undefined;
  const inTurn = createTurns();
  let waiting = 0;

  async function endThread(): Promise<void> {
    clearTimeout(retirement);
    const ending = thread;
    thread = undefined;
    await ending?.terminate();
  }

  async function ask(request: FileRequest): Promise<FileAnswer> {
    clearTimeout(retirement);
    thread ??= new Worker(new URL('import-thread.js', import.meta.url));
    thread.postMessage(request);
    try {
      const [answer] = (await once(thread, 'message')) as [FileAnswer];
      retirement = setTimeout(() => void endThread(), KEEP_THREAD_MS);
      return answer;
    } catch (error) {
      // The thread has crashed, so the next file needs a new one.
      await endThread();
      throw error;
    }
  }

  return {
    async read(bytes, options) {
      if (waiting >= MOST_WAITING) {
        throw new Refusal(
          429,
          'BUSY',
          'Many files are being read just now. Try again in a moment.',
        );
      }
      waiting++;
      const answer = await inTurn(() => ask({ bytes, maxBytes, options })).finally(() => waiting--);
      if ('table' in answer) return answer.table;
      throw new ImportError(answer.refusal.message, answer.refusal.code);
    },

    close: () => inTurn(endThread),
  };
}
