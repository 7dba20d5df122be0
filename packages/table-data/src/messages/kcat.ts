import type { Message } from '@streamfiddle/core/messages';
import {
  isJsonObject,
  jsonAsText,
  tryParseJson,
  writeJson,
  type Json,
  type JsonObject,
} from '../cells/json';
import { readPosition, type Unwrapper } from './envelope';

const TIMESTAMP_TYPES = new Map<Json | undefined, Message['timestampType']>([
  ['create', 'CreateTime'],
  ['logappend', 'LogAppendTime'],
]);

/** Where kcat has decoded Avro itself, a key or a payload is JSON and not a string. */
function textOf(json: Json | undefined): string | null {
  return json === undefined || json === null ? null : jsonAsText(json);
}

/** kcat lists names and values in turn. Other tools that copy its envelope give an object. */
function readHeaders(json: Json = null): Message['headers'] {
  const flat = isJsonObject(json) ? Object.entries(json).flat(1) : json;
  if (!Array.isArray(flat)) return [];
  return flat.flatMap((name, at) =>
    at % 2 === 0 ? { name: textOf(name) ?? '', value: textOf(flat[at + 1]) } : [],
  );
}

function rewrap(record: JsonObject, { key, value, headers }: Message): string {
  const like = (old: Json | undefined, text: string | null): Json =>
    text === null || typeof old === 'string' ? text : (tryParseJson(text) ?? text);
  return writeJson({
    ...record,
    ...('headers' in record && { headers: headers.flatMap(({ name, value }) => [name, value]) }),
    ...('key' in record && { key: like(record.key, key) }),
    payload: like(record.payload, value),
  });
}

export function isKcatLine(line: string): boolean {
  const record = tryParseJson(line) ?? null;
  return isJsonObject(record) && ['payload', 'partition', 'offset'].every((key) => key in record);
}

/** One line of `kcat -J`. */
export const unwrapKcat: Unwrapper = (line) => {
  const record = tryParseJson(line) ?? null;
  if (!isJsonObject(record) || !('payload' in record)) {
    return { problem: 'it is not a line of kcat -J, which is a JSON object with a "payload"' };
  }
  const position = readPosition({
    partition: textOf(record.partition) ?? undefined,
    offset: textOf(record.offset) ?? undefined,
    timestamp: textOf(record.ts) ?? undefined,
  });
  if ('problem' in position) return position;
  return {
    message: {
      key: textOf(record.key),
      value: textOf(record.payload),
      topic: textOf(record.topic),
      ...position,
      timestampType: TIMESTAMP_TYPES.get(record.tstype) ?? null,
      headers: readHeaders(record.headers),
    },
    showsKey: 'key' in record,
    rewrap: (message) => rewrap(record, message),
  };
};
