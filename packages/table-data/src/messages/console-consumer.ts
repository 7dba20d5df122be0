import type { Message } from '@streamfiddle/core/messages';
import { readPosition, type Unwrapper } from './envelope';

/** What kafka-console-consumer prints before the headers, each part only if it is asked to. */
const LABELS =
  /^(?:(?:(CreateTime|LogAppendTime):(-?\d+)|NO_TIMESTAMP)\t)?(?:Partition:(\d+)\t)?(?:Offset:(\d+)\t)?(?:(?:Delivery|Epoch):\w+\t){0,2}/;
const NO_HEADERS = 'NO_HEADERS';
const HEADER_NAME = /^[\w.$-]+:/;
const NULL = 'null';

function fieldsOf(line: string): string[] {
  return line.slice(LABELS.exec(line)?.[0].length).split('\t');
}

function orNull(text: string): string | null {
  return text === NULL ? null : text;
}

/** Nothing is escaped, so a comma begins another header only where a name follows it. */
function readHeaders(text: string): Message['headers'] {
  if (text === NO_HEADERS) return [];
  return text.split(/,(?=[\w.$-]{1,200}:)/).map((header) => {
    const [name = '', ...value] = header.split(':');
    return { name, value: orNull(value.join(':')) };
  });
}

function writeHeaders(headers: Message['headers']): string {
  return headers.map(({ name, value }) => `${name}:${value ?? NULL}`).join(',') || NO_HEADERS;
}

/** A label, or a key and a tab before JSON or a tombstone. */
export function isConsoleLine(line: string): boolean {
  return LABELS.exec(line)?.[0] !== '' || /^[^\t]+\t([^\t]+\t)?(\{.*\}|null)$/.test(line);
}

/**
 * Headers and keys have no label, so only all the lines together tell whether they were printed.
 * Any further tab belongs to the value.
 */
export function createConsoleUnwrapper(lines: readonly string[]): Unwrapper {
  const tabbed = lines.map(fieldsOf).filter(({ length }) => length > 1);
  const hasHeaders =
    tabbed.some(([first]) => first === NO_HEADERS) ||
    (tabbed.length > 0 &&
      tabbed.every((fields) => fields.length > 2 && HEADER_NAME.test(fields[0] ?? '')));
  const withKey = tabbed.filter(({ length }) => length > (hasHeaders ? 2 : 1));
  const showsKey = withKey.length * 2 >= lines.length;
  const parts = [hasHeaders && 'headers', showsKey && 'key', 'value'].filter(Boolean);

  return (line) => {
    const [labels = '', type, timestamp, partition, offset] = LABELS.exec(line) ?? [];
    const fields = fieldsOf(line);
    if (fields.length < parts.length) {
      return { problem: `it lacks a tab: the other lines have ${parts.join(', ')}` };
    }
    const position = readPosition({ partition, offset, timestamp });
    if ('problem' in position) return position;
    const headers = hasHeaders ? readHeaders(fields.shift() ?? '') : [];
    const key = showsKey ? orNull(fields.shift() ?? '') : null;
    const timestampType = (type ?? null) as Message['timestampType'];
    const value = orNull(fields.join('\t'));
    return {
      message: { key, value, topic: null, ...position, timestampType, headers },
      showsKey,
      rewrap: (message) =>
        labels +
        (hasHeaders ? `${writeHeaders(message.headers)}\t` : '') +
        (showsKey ? `${message.key ?? NULL}\t` : '') +
        (message.value ?? NULL),
    };
  };
}
