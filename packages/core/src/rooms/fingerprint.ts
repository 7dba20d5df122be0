import { hashText } from '../fiddles/hash';
import type { Fiddle } from '../fiddles/fiddle';
import { optionalFields } from '../fiddles/optional-fields';

/** Lets a browser see that it already has a version's fiddle. Stored, and no proof against fraud. */
export function fiddleFingerprint(fiddle: Fiddle): string {
  const { schema, query, mode, data, keepOpen } = fiddle;
  const tables = Object.keys(data)
    .sort()
    .map((name) => [name, hashText(data[name] ?? '')]);
  const optional = Object.entries(optionalFields(fiddle));
  return hashText(JSON.stringify([schema, query, mode, keepOpen, tables, ...optional])).toString(
    36,
  );
}
