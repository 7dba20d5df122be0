import {
  madeChoices,
  messageFields,
  messagesByTable,
  type Choices,
  type Fiddle,
  type MessageEnvelope,
} from '@streamfiddle/core/fiddles';
import { fromBase64UrlEncoded, toBase64UrlEncoded } from 'lib0/buffer';
import { simpleDiffString } from 'lib0/diff';

// An embed shares no storage with the site, so its edits travel in the fragment of its link.

const PREFIX = '#edit=';
/** Below the length at which browsers refuse an address. */
const FRAGMENT_CHARACTERS = 1_000_000;

type Splice = [index: number, remove: number, insert: string];

interface Edits extends Pick<Fiddle, 'mode' | 'keepOpen'>, Choices {
  schema: Splice;
  query: Splice;
  data: [table: string, Splice][];
  messages?: [table: string, Splice, MessageEnvelope | null][];
}

function spliceBetween(before: string, after: string): Splice {
  const { index, remove, insert } = simpleDiffString(before, after);
  return [index, remove, insert];
}

function spliced(text: string, [index, remove, insert]: Splice): string {
  if (typeof insert !== 'string') throw new TypeError('A splice inserts text.');
  return text.slice(0, index) + insert + text.slice(index + remove);
}

function textOf(tables: Record<string, string> | undefined, table: string): string {
  return tables && Object.hasOwn(tables, table) ? (tables[table] ?? '') : '';
}

/** Null if the edits are too large for a link. */
export function editsFragment(saved: Fiddle, edited: Fiddle): string | null {
  const edits: Edits = {
    schema: spliceBetween(saved.schema, edited.schema),
    query: spliceBetween(saved.query, edited.query),
    mode: edited.mode,
    keepOpen: edited.keepOpen,
    data: Object.entries(edited.data).map(([table, csv]) => [
      table,
      spliceBetween(textOf(saved.data, table), csv),
    ]),
    messages: messagesByTable(edited).map(([table, { text, envelope }]) => [
      table,
      spliceBetween(textOf(saved.messages, table), text),
      envelope ?? null,
    ]),
    ...madeChoices(edited),
  };
  const encoded = toBase64UrlEncoded(new TextEncoder().encode(JSON.stringify(edits)));
  return encoded.length > FRAGMENT_CHARACTERS ? null : PREFIX + encoded;
}

/** Null if the fragment holds no edits, or is damaged. */
export function withEdits(saved: Fiddle, fragment: string): Fiddle | null {
  if (!fragment.startsWith(PREFIX)) return null;
  try {
    const bytes = fromBase64UrlEncoded(fragment.slice(PREFIX.length));
    const edits = JSON.parse(new TextDecoder().decode(bytes)) as Edits;
    return {
      schema: spliced(saved.schema, edits.schema),
      query: spliced(saved.query, edits.query),
      mode: edits.mode === 'batch' ? 'batch' : 'streaming',
      keepOpen: Boolean(edits.keepOpen as unknown),
      data: Object.fromEntries(
        edits.data.map(([table, splice]) => [table, spliced(textOf(saved.data, table), splice)]),
      ),
      ...messageFields(
        (edits.messages ?? []).map(([table, splice, envelope]) => [
          table,
          { text: spliced(textOf(saved.messages, table), splice), envelope: envelope ?? undefined },
        ]),
      ),
      ...madeChoices(edits),
    };
  } catch {
    return null;
  }
}
