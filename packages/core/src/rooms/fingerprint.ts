import { hashText } from '../fiddles/hash';
import type { Fiddle } from '../fiddles/fiddle';

/** Lets a browser see that it already has a version's fiddle. Stored, and no proof against fraud. */
export function fiddleFingerprint({ schema, query, mode, data, keepOpen }: Fiddle): string {
  const tables = Object.keys(data)
    .sort()
    .map((name) => [name, hashText(data[name] ?? '')]);
  return hashText(JSON.stringify([schema, query, mode, keepOpen, tables])).toString(36);
}
