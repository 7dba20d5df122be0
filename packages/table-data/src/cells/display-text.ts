import type { DataType } from './data-type';
import type { Json } from './json';

/** The items between two brackets, split at the commas outside any inner bracket. */
function splitItems(text: string, opening: string, closing: string): string[] | undefined {
  if (!text.startsWith(opening) || !text.endsWith(closing)) return undefined;
  const inner = text.slice(1, -1);
  if (inner === '') return [];
  const items: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < inner.length; at++) {
    const character = inner.charAt(at);
    if ('[({'.includes(character)) depth++;
    else if ('])}'.includes(character) && --depth < 0) return undefined;
    else if (depth === 0 && character === ',') {
      // Flink puts a space after each comma, so without one this may be a string's own comma.
      if (inner[at + 1] !== ' ') return undefined;
      items.push(inner.slice(start, at));
      start = at + 2;
    }
  }
  return depth === 0 ? [...items, inner.slice(start)] : undefined;
}

function complete<Item>(items: (Item | undefined)[] | undefined): Item[] | undefined {
  return items?.every((item) => item !== undefined) ? items : undefined;
}

function readEntries(text: string, valueType: DataType): Json | undefined {
  const entries = complete(
    splitItems(text, '{', '}')?.map((item): [string, Json] | undefined => {
      const equals = item.indexOf('=');
      const value = equals === -1 ? undefined : readDisplayText(item.slice(equals + 1), valueType);
      return value === undefined ? undefined : [item.slice(0, equals), value];
    }),
  );
  if (!entries || new Set(entries.map(([key]) => key)).size < entries.length) return undefined;
  return Object.fromEntries(entries);
}

export const MULTISET_COUNT: DataType = { kind: 'INT', nullable: false };

/**
 * Takes apart a value as Flink displays it: `[1, 2]`, `{a=1}` or `(1, a)`. Leaves stay text.
 * Undefined where the text does not have the type's shape.
 */
export function readDisplayText(text: string, type: DataType): Json | undefined {
  if (text === 'NULL') return null;
  switch (type.kind) {
    case 'ARRAY':
      return complete(splitItems(text, '[', ']')?.map((i) => readDisplayText(i, type.element)));
    case 'MAP':
      return readEntries(text, type.value);
    case 'MULTISET':
      return readEntries(text, MULTISET_COUNT);
    case 'ROW': {
      const items = splitItems(text, '(', ')');
      if (items?.length !== type.fields.length) return undefined;
      return complete(type.fields.map((field, i) => readDisplayText(items[i] ?? '', field.type)));
    }
    default:
      return text;
  }
}
