import type { ChangeKind } from '@streamfiddle/core/tables';
import { isJsonObject, type Json, type JsonObject } from '../cells/json';
import type { TextFormat } from './layout';

export function member(json: Json | undefined, key: string): Json | undefined {
  const has = json !== undefined && isJsonObject(json) && Object.hasOwn(json, key);
  return has ? json[key] : undefined;
}

export function objectOrNull(json: Json | undefined): JsonObject | null {
  return json !== undefined && isJsonObject(json) ? json : null;
}

function element(json: Json | undefined, index: number): Json | undefined {
  return Array.isArray(json) ? json[index] : json;
}

/** The object within a JSON message that one of its rows was read from. */
export function payloadOf(
  message: Json,
  format: TextFormat,
  kind: ChangeKind,
  index: number,
): JsonObject | null {
  if (format === 'json') return objectOrNull(element(message, index));
  if (format === 'debezium-json' || format === 'ogg-json') {
    const change = member(message, 'payload') ?? message;
    return objectOrNull(member(change, kind.startsWith('-') ? 'before' : 'after'));
  }
  // An update gives two rows, and its `old` has only the fields that changed.
  const at = kind.endsWith('U') ? Math.floor(index / 2) : index;
  const data = objectOrNull(element(member(message, 'data'), at));
  const old = kind === '-U' ? objectOrNull(element(member(message, 'old'), at)) : null;
  return data && { ...data, ...old };
}
