import type { Fiddle } from '@streamfiddle/core/fiddles';
import * as Y from 'yjs';
import type { FiddleDocument, TableInput } from './fiddle-document';
import { normalizeSql } from './shared-text';

/*
 * A replacement leaves a notice in the map `replacements`, in the transaction that makes it, so no
 * copy learns of one without the other. The key is the writer's client id. Each notice clears those
 * that its writer has seen, so two are there only if they were made at once.
 */

const PANELS = ['schema', 'query'] as const;
const NOTICE_CHARACTERS = 200;

/** New contents for some parts of a fiddle. Null removes a table's data or messages. */
export interface Amendment {
  schema?: string;
  query?: string;
  data?: Record<string, TableInput>;
}

export type Replacement = { whole: Fiddle } | { parts: Amendment };

export interface Deed {
  by?: string | undefined;
  /** Completes a sentence that begins with the name: "restored version 3". */
  did: string;
}

export interface Notice {
  client: number;
  by: string | null;
  did: string;
  whole: boolean;
  /** How far the writer had seen each client's edits. */
  seen: Map<number, number>;
}

function noticeMap(doc: Y.Doc): Y.Map<unknown> {
  return doc.getMap('replacements');
}

/** Any editor can write anything into the document, so an entry of another shape is ignored. */
function readNotice(key: string, value: unknown): Notice[] {
  const { by, did, whole, seen } = (value ?? {}) as Record<string, unknown>;
  if (typeof did !== 'string' || !(seen instanceof Uint8Array)) return [];
  try {
    return [
      {
        client: Number(key),
        by: typeof by === 'string' && by !== '' ? by.slice(0, NOTICE_CHARACTERS) : null,
        did: did.slice(0, NOTICE_CHARACTERS),
        whole: whole === true,
        seen: Y.decodeStateVector(seen),
      },
    ];
  } catch {
    return [];
  }
}

/** The notices that a transaction has brought. */
export function noticesIn({ doc, changed }: Y.Transaction): Notice[] {
  const notices = noticeMap(doc);
  const keys = [...changed].find(([type]) => Object.is(type, notices))?.[1] ?? [];
  return [...keys].flatMap((key) => (key === null ? [] : readNotice(key, notices.get(key))));
}

/** Whether the transaction has put a whole other fiddle in place, or brought one back. */
export function putsOtherFiddle(transaction: Y.Transaction): boolean {
  return noticesIn(transaction).some(({ whole }) => whole);
}

/** Whether it is still the latest. Of several made at once, every copy picks the same one. */
export function stands(doc: Y.Doc, notice: Notice): boolean {
  const current = [...noticeMap(doc)].flatMap(([key, value]) => readNotice(key, value));
  const [first] = current.sort((a, b) => b.client - a.client);
  return (
    first?.client === notice.client &&
    first.seen.get(first.client) === notice.seen.get(notice.client)
  );
}

/** Call it first in the transaction that makes the replacement. */
export function leaveNotice(doc: Y.Doc, { by, did }: Deed, whole: boolean): void {
  const seen = Y.encodeStateVector(doc);
  noticeMap(doc).clear();
  noticeMap(doc).set(String(doc.clientID), { by: by ?? null, did, whole, seen });
}

/** Edits only what differs, and leaves no notice. */
export function editInto(document: FiddleDocument, replacement: Replacement): void {
  if ('whole' in replacement) {
    document.replace(replacement.whole);
    return;
  }
  const { parts } = replacement;
  for (const panel of PANELS) {
    if (parts[panel] !== undefined) document.setText(panel, parts[panel]);
  }
  for (const [table, input] of Object.entries(parts.data ?? {})) {
    if (document.tableInput(table) !== input) document.setTableData(table, input);
  }
}

/** Makes a replacement, with its notice, in one transaction. Keep what it replaces first. */
export function applyReplacement(
  document: FiddleDocument,
  replacement: Replacement,
  deed: Deed,
): void {
  document.doc.transact(() => {
    leaveNotice(document.doc, deed, 'whole' in replacement);
    if ('whole' in replacement) {
      // Sharing no character with the old text, it cannot be damaged by edits that were made to that.
      for (const panel of PANELS) {
        const text = document.text(panel);
        text.delete(0, text.length);
        text.insert(0, normalizeSql(replacement.whole[panel]));
      }
    }
    editInto(document, replacement);
  });
}

/**
 * Deletes the text that was typed into the old fiddle without the notice's writer seeing it, which
 * would otherwise stand in the middle of the new one. `kept` says how far it is kept elsewhere.
 */
export function removeStrayText(
  document: FiddleDocument,
  { seen }: Notice,
  kept: Map<number, number>,
): void {
  for (const panel of PANELS) {
    const text = document.text(panel);
    const strays: { index: number; length: number }[] = [];
    let index = 0;
    for (let item = text._start; item; item = item.right) {
      if (item.deleted || !item.countable) continue;
      const { client, clock } = item.id;
      const from = Math.max(clock, seen.get(client) ?? 0);
      const to = Math.min(clock + item.length, kept.get(client) ?? 0);
      if (from < to) strays.push({ index: index + from - clock, length: to - from });
      index += item.length;
    }
    for (const stray of strays.reverse()) text.delete(stray.index, stray.length);
  }
}

function maskingMap(doc: Y.Doc): Y.Map<unknown> {
  return doc.getMap('maskings');
}

/** Has every copy empty its Undo, which could bring masked secrets back. */
export function noteMasking(doc: Y.Doc): void {
  maskingMap(doc).set('latest', doc.clientID);
}

export function onMasking(doc: Y.Doc, listener: (transaction: Y.Transaction) => void): void {
  maskingMap(doc).observe((_event, transaction) => listener(transaction));
}

/** Types the map before any update arrives, or the first notice would be missed. */
export function expectNotices(doc: Y.Doc): void {
  noticeMap(doc);
}
