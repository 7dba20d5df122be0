import { LosslessNumber, parse } from 'lossless-json';

/** Numbers keep the digits they were written with. */
export type Json = null | boolean | string | LosslessNumber | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

/** Throws a SyntaxError that gives the position. */
export function parseJson(text: string): Json {
  return parse(text) as Json;
}

export function tryParseJson(text: string): Json | undefined {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

export function isJsonNumber(json: Json): json is LosslessNumber {
  return json instanceof LosslessNumber;
}

export function isJsonObject(json: Json): json is JsonObject {
  return typeof json === 'object' && json !== null && !Array.isArray(json) && !isJsonNumber(json);
}

/** An object's text, from keys and values that are already JSON text. It keeps their order. */
export function jsonObjectText(entries: readonly (readonly [string, string])[]): string {
  return `{${entries.map(([key, value]) => `${JSON.stringify(key)}:${value}`).join(',')}}`;
}

export function writeJson(json: Json): string {
  if (isJsonNumber(json)) return json.value;
  if (Array.isArray(json)) return `[${json.map(writeJson).join(',')}]`;
  if (!isJsonObject(json)) return JSON.stringify(json);
  return jsonObjectText(Object.entries(json).map(([key, value]) => [key, writeJson(value)]));
}

/** A value as a cell would spell it: a string without its quotes. */
export function jsonAsText(json: Json): string {
  return typeof json === 'string' ? json : writeJson(json);
}
