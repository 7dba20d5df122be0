import type { TableMessages } from '@streamfiddle/core/fiddles';
import type * as Y from 'yjs';
import { wellFormed } from './shared-text';
import { csvMap, writeDocumentTable } from './stored-edits';

/*
 * A table's messages are the value `{messages, envelope}` in the map `data`, where its CSV would be.
 * As they share a key, no merge can leave a table with both.
 */

export function readMessages(doc: Y.Doc, table: string): TableMessages | null {
  const { messages: text, envelope } = (csvMap(doc).get(table) ?? {}) as Record<string, unknown>;
  if (typeof text !== 'string') return null;
  return envelope === 'kcat' || envelope === 'console' ? { text, envelope } : { text };
}

/** In order of name. */
export function readAllMessages(doc: Y.Doc): [table: string, TableMessages][] {
  return [...csvMap(doc).keys()].sort().flatMap((table): [string, TableMessages][] => {
    const messages = readMessages(doc, table);
    return messages ? [[table, messages]] : [];
  });
}

/** Takes the place of the table's data. Messages that already read the same are left as they are. */
export function writeMessages(doc: Y.Doc, table: string, { text, envelope }: TableMessages): void {
  const held = readMessages(doc, table);
  if (held?.text === text && held.envelope === envelope) return;
  doc.transact(() => {
    writeDocumentTable(doc, table, null);
    csvMap(doc).set(table, { messages: wellFormed(text), envelope: envelope ?? null });
  });
}
