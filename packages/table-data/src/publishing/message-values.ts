import { messagesByTable, withMessages } from '@streamfiddle/core/fiddles';
import type { Fiddle, TableMessages } from '@streamfiddle/core/fiddles';
import { readMessageLines, rewriteMessages } from '../messages';
import { FieldValues, type Rewrite } from './field-values';

function rewriteTable(table: string, { text, envelope }: TableMessages, rewrite: Rewrite): string {
  const values = new FieldValues(rewrite);
  const rewritten = rewriteMessages(text, envelope, (message) => ({
    ...message,
    key: message.key && values.inRecord(message.key, `key of ${table}`),
    value: message.value && values.inRecord(message.value, `value of ${table}`),
    headers: message.headers.map(({ name, value }) => ({
      name,
      value: value && values.inText(value, values.placeOf(name)),
    })),
  }));
  if (!envelope) return rewritten;
  // A line that does not fit its envelope, such as one cut short, is someone's record all the same.
  const unread = new Set(
    readMessageLines(text, envelope).flatMap((each) => ('problem' in each ? [each.line] : [])),
  );
  if (unread.size === 0) return rewritten;
  const place = values.placeOf(`value of ${table}`);
  return rewritten
    .split('\n')
    .map((line, index) => (unread.has(index + 1) ? values.inJson(line, place) : line))
    .join('\n');
}

/** Rewrites each value in the keys, values and headers of all the fiddle's messages. */
export function rewriteMessageValues(
  fiddle: Fiddle,
  rewriteIn: (table: string) => Rewrite,
): Fiddle {
  return withMessages(
    fiddle,
    messagesByTable(fiddle).map(([table, messages]) => [
      table,
      { ...messages, text: rewriteTable(table, messages, rewriteIn(table)) },
    ]),
  );
}
