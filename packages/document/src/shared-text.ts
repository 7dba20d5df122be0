import { simpleDiffString } from 'lib0/diff';
import type * as Y from 'yjs';

const LONE_SURROGATE = /\p{Surrogate}/gu;

/** Yjs sends UTF-8, which turns half a surrogate pair into U+FFFD on every copy but the writer's. */
export function wellFormed(text: string): string {
  return text.replace(LONE_SURROGATE, '\uFFFD');
}

/** CodeMirror counts CRLF as one position and Yjs as two, so later edits would land elsewhere. */
export function normalizeSql(text: string): string {
  return wellFormed(text).replace(/\r\n?/g, '\n');
}

/** Rewrites only the part that differs, so cursors and concurrent edits around it are kept. */
export function rewriteText(text: Y.Text, next: string): void {
  const { index, remove, insert } = simpleDiffString(text.toJSON(), next);
  if (remove > 0) text.delete(index, remove);
  if (insert !== '') text.insert(index, insert);
}

/** Only deletes, so that two copies repairing the same text at once still agree. */
export function repairLineEndings(text: Y.Text): void {
  for (const { index, 0: returns } of [...text.toJSON().matchAll(/\r+(?=\n)/g)].reverse()) {
    text.delete(index, returns.length);
  }
}
