import type { Message } from '@streamfiddle/core/messages';
import type { DecodedMessage, FlinkFailure } from '@streamfiddle/flink-pool';
import type { MessageLayout } from '@streamfiddle/table-data/messages';

const LONGEST_CAUSE = 300;

export const IGNORED = "'ignore-parse-errors' passes over it.";

function sentence(text: string): string {
  // Jackson adds a second line, and remarks, on where in its input it was.
  const [line = ''] = text.replace(/ \(start marker at .*/, '').split('\n');
  const characters = Array.from(line.slice(0, 2 * LONGEST_CAUSE + 2).trim());
  if (characters.length > LONGEST_CAUSE) return `${characters.slice(0, LONGEST_CAUSE).join('')}…`;
  return characters.join('').replace(/\.?$/, '.');
}

/** Flink's words: what it was doing, and the root cause unless that is a slip of its own code. */
export function causeOf({ causes }: FlinkFailure): string {
  const telling = causes.filter(
    ({ type, message }, at) => message !== '' && (at === 0 || type !== 'NullPointerException'),
  );
  const [first, last] = [telling[0], telling.at(-1)];
  const parts = first === last ? [first] : [first, last];
  return parts.map((cause) => sentence(cause?.message ?? 'Flink gave no reason')).join(' ');
}

export function detailOf({ causes }: FlinkFailure): string {
  return causes.map(({ type, message }) => `${type}: ${message}`).join('\nCaused by: ');
}

/** The column or field that Flink's JSON format says it stopped at. */
export function fieldAtFault({ causes }: FlinkFailure): string | undefined {
  return causes.flatMap(
    ({ message }) => /^Fail to deserialize at field: (.+)\.$/.exec(message)?.[1] ?? [],
  )[0];
}

/** Why a message that Flink has no complaint about gave no row. */
export function whyNoRow(message: Message, decoded: DecodedMessage, layout: MessageLayout): string {
  const { format, options } = layout.value;
  if (decoded.keyless) {
    return "It has no key, and a table with a 'key.format' drops such a message without a word.";
  }
  if (message.value === null) return 'It is a tombstone, which only an upsert table takes.';
  if (format === 'canal-json') {
    const filters = ['database.include', 'table.include'].filter((key) => key in options);
    const filtered = filters.map((key) => `, or '${format}.${key}' leaves it out`).join('');
    return `It changes no row${filtered}.`;
  }
  return `The ${format} format gives no row for it.`;
}
