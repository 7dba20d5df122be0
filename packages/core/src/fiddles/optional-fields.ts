import { madeChoices, type Choices } from './choices';
import type { Fiddle, MessageEnvelope } from './fiddle';

type MessageFields = Pick<Fiddle, 'messages' | 'messageEnvelope'>;
export type OptionalFields = MessageFields & Choices;

/** One table's messages. */
export interface TableMessages {
  text: string;
  envelope?: MessageEnvelope | undefined;
}

/** Each table that has messages, in order of name. */
export function messagesByTable({
  messages = {},
  messageEnvelope = {},
}: MessageFields): [table: string, TableMessages][] {
  return Object.entries(messages)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([table, text]) => [
      table,
      Object.hasOwn(messageEnvelope, table) ? { text, envelope: messageEnvelope[table] } : { text },
    ]);
}

/** The reverse of `messagesByTable`. A field that would be empty is left out. */
export function messageFields(
  tables: readonly (readonly [string, TableMessages])[],
): MessageFields {
  const texts = tables.map(([table, { text }]) => [table, text] as const);
  const envelopes = tables.flatMap(([table, { envelope }]) =>
    envelope ? [[table, envelope] as const] : [],
  );
  return {
    ...(texts.length > 0 && { messages: Object.fromEntries(texts) }),
    ...(envelopes.length > 0 && { messageEnvelope: Object.fromEntries(envelopes) }),
  };
}

/** Those that differ from their defaults, in one order: equal for fiddles that mean the same. */
export function optionalFields(fiddle: OptionalFields): OptionalFields {
  return { ...messageFields(messagesByTable(fiddle)), ...madeChoices(fiddle) };
}

/** The fiddle within a larger value, such as a version, in the one form that is stored. */
export function plainFiddle(fiddle: Fiddle): Fiddle {
  const { schema, query, mode, data, keepOpen } = fiddle;
  return { schema, query, mode, data, keepOpen, ...optionalFields(fiddle) };
}

/** The fiddle with these messages in place of all that it had. */
export function withMessages(
  fiddle: Fiddle,
  tables: readonly (readonly [string, TableMessages])[],
): Fiddle {
  return plainFiddle({ ...fiddle, messages: {}, messageEnvelope: {}, ...messageFields(tables) });
}

/** Whether the table reads data or messages of the fiddle's own. */
export function hasOwnInput({ data, messages = {} }: Fiddle, table: string): boolean {
  return Object.hasOwn(data, table) || Object.hasOwn(messages, table);
}
