import type { Fiddle, MessageEnvelope, TableMessages } from '@streamfiddle/core/fiddles';
import { messagesByTable } from '@streamfiddle/core/fiddles';
import { DEFAULT_LIMITS } from '@streamfiddle/core/limits';
import type { Table } from '@streamfiddle/core/tables';
import { findName, isJsonObject, tryParseJson, writeJson } from '@streamfiddle/table-data/cells';
import { detectEnvelope, hasFormat, messageTexts } from '@streamfiddle/table-data/messages';

export const ENVELOPES = [
  { value: undefined, label: 'Bare values' },
  { value: 'kcat', label: 'kcat -J' },
  { value: 'console', label: 'Console consumer' },
] as const;

const SAMPLED_LINES = 20;
const CONSOLE_LABEL = /^(?:CreateTime|LogAppendTime|Partition|Offset):\d/m;
/** The fields in which formats for changes wrap a row. */
const WRAPPERS = ['before', 'after', 'data', 'payload'];

export function messagesOf(fiddle: Fiddle, table: string): TableMessages | undefined {
  return new Map(messagesByTable(fiddle)).get(table);
}

/** JSON that was laid out for reading, as `jq` and Kafka's web consoles do, gets a line a message. */
function oneALine(text: string): string {
  if (/^\[\s*\n/.test(text)) {
    const list = tryParseJson(text);
    if (Array.isArray(list) && list.every(isJsonObject)) return list.map(writeJson).join('\n');
  }
  if (!/^\{[ \t]*\r?\n/.test(text)) return text;
  return text
    .split(/\r?\n/)
    .map((line) => (/^\}\s*$/.test(line) ? '}\n' : line.trim()))
    .join('')
    .trimEnd();
}

export function readPasted(pasted: string): TableMessages {
  const text = oneALine(pasted.replace(/^\uFEFF/, ''));
  return { text, envelope: detectEnvelope(text) ?? undefined };
}

/** Whether a paste is meant as messages. A grid's cells can hold JSON too, so there it takes more. */
export function meansMessages(
  { text, envelope }: TableMessages,
  table: Table | null,
  grid: 'none' | 'empty' | 'filled',
): boolean {
  if (envelope === 'kcat' || (envelope === 'console' && CONSOLE_LABEL.test(text))) return true;
  if (grid !== 'none' && table && !hasFormat(table)) return false;
  if (envelope === 'console') return grid === 'none';
  const lines = messageTexts(text).slice(0, SAMPLED_LINES);
  const objects = lines.filter((line) => /^\s*\{/.test(line.text));
  if (objects.length * 2 <= lines.length) return false;
  if (grid !== 'filled') return true;
  const names = [...(table?.columns ?? []).map(({ name }) => name), ...WRAPPERS];
  return objects.some((line) => {
    const json = tryParseJson(line.text) ?? null;
    return isJsonObject(json) && Object.keys(json).some((key) => findName(names, key) !== -1);
  });
}

/** Null if they are wrapped otherwise, so that one table cannot hold both. */
export function appended(held: TableMessages, pasted: TableMessages): TableMessages | null {
  if (held.envelope !== pasted.envelope) return null;
  const gap = held.text === '' || held.text.endsWith('\n') ? '' : '\n';
  return { ...held, text: held.text + gap + pasted.text };
}

/** Why the fiddle could not be run with these messages in the table, or null. */
export function sizeProblem(fiddle: Fiddle, table: string, text: string): string | null {
  const texts = Object.values({ ...fiddle.data, ...fiddle.messages, [table]: text });
  const limit = DEFAULT_LIMITS.tableDataBytes;
  if (new Blob(texts).size <= limit) return null;
  return `A fiddle holds at most ${limit / 1024 / 1024} MB of messages and table data. Keep only those that matter.`;
}

/** The table's last message, as a start for the next. */
export function draftMessage(fiddle: Fiddle | null, table: string): string {
  const held = fiddle && messagesOf(fiddle, table);
  return (held && messageTexts(held.text, held.envelope).at(-1)?.text) ?? '';
}

export function sentMessage(
  fiddle: Fiddle | null,
  table: string,
  typed: string,
): { message: string; envelope: MessageEnvelope | undefined } {
  const { text, envelope } = readPasted(typed);
  const keyed = fiddle && messagesOf(fiddle, table)?.envelope === 'console' && text.includes('\t');
  return { message: text.replace(/[\r\n]+$/, ''), envelope: keyed ? 'console' : envelope };
}
