import type { Message } from '@streamfiddle/core/messages';
import type { DecodedMessage, FormatLayout, GatewaySession } from '@streamfiddle/flink-pool';
import { typeOf } from '@streamfiddle/table-data/cells';
import type { MessageLayout, MessagePart } from '@streamfiddle/table-data/messages';
import { ROWTIME } from '../script/rowtime';

/** The session that does the work, and the zone in which it shows and casts times. */
export interface FormatContext {
  session: GatewaySession;
  timeZone: string;
}

export const IGNORE_ERRORS = 'ignore-parse-errors';

export function forEngine(layout: MessageLayout, timeZone: string): FormatLayout {
  const partOf = ({ format, options, fields }: MessagePart): FormatLayout['value'] => ({
    format,
    options,
    fields,
  });
  return {
    columns: layout.columns.map((column) => {
      const key = column.expression === ROWTIME ? 'timestamp' : (column.expression ?? column.name);
      const metadata = column.origin === 'metadata' ? key : null;
      return { name: column.name, type: typeOf(column), metadata };
    }),
    key: layout.key && partOf(layout.key),
    value: partOf(layout.value),
    upsert: layout.upsert,
    timeZone,
  };
}

export function partsOf({ key, value }: MessageLayout): MessagePart[] {
  return key ? [key, value] : [value];
}

export function isOn({ options }: MessagePart, option: string): boolean {
  return options[option]?.toLowerCase() === 'true';
}

export function withOptions(
  layout: MessageLayout,
  optionsFor: (part: MessagePart) => Record<string, string>,
): MessageLayout {
  const changed = (part: MessagePart): MessagePart => ({
    ...part,
    options: { ...part.options, ...optionsFor(part) },
  });
  return { ...layout, key: layout.key && changed(layout.key), value: changed(layout.value) };
}

/** The layout under which Flink says what is wrong with a message, instead of passing over it. */
export function strictly(layout: MessageLayout): MessageLayout {
  return withOptions(layout, (part) => ({
    ...(isOn(part, IGNORE_ERRORS) && { [IGNORE_ERRORS]: 'false' }),
  }));
}

/** What the rows of one request may come to. The engine stops short of the message that passes it. */
const MOST_CHARACTERS_AT_ONCE = 32_000_000;

export async function decode(
  { session, timeZone }: FormatContext,
  layout: MessageLayout,
  messages: Message[],
): Promise<DecodedMessage[]> {
  if (messages.length === 0) return [];
  return session.readMessages({
    layout: forEngine(layout, timeZone),
    messages,
    mostCharacters: MOST_CHARACTERS_AT_ONCE,
  });
}

/** Tells where the table's own format is not what reads or writes here. */
export function formatNotices(table: string, layout: MessageLayout): string[] {
  const notices = partsOf(layout).flatMap((part) => {
    const { declared, format, spelling } = part;
    if (declared === format) return [];
    if (declared === null) {
      const what = part === layout.key ? 'keys' : 'messages';
      return `${table} names no format for its ${what}, so they are taken to be ${format}.`;
    }
    const defaults = spelling === 'protobuf' ? ', and gives an absent field its default' : '';
    return `The messages of ${table} are spelt as JSON here. In production '${declared}' works on bytes by a schema, which it checks${defaults}.`;
  });
  return [...new Set(notices)];
}
