import { isSecretName } from '@streamfiddle/sql/secrets';

// The messages that people ask about are often malformed, and must stay so. So nothing here parses:
// values are found by their tokens, and all text around them is kept.

/** Where a value stands. */
export interface Place {
  /** The nearest name, so that `before.id` and `after.id` are one field. */
  field: string;
  /** That name, or one around it, is a credential's. */
  secret: boolean;
}

/** Gives the text that takes a value's place. */
export type Rewrite = (value: string, place: Place) => string;

interface Frame {
  place: Place;
  /** The place of the next value. */
  next: Place;
  /** For a list of names and values in turn, how many it has had. */
  paired: number | null;
}

const TOKEN =
  /"([^"\\]*(?:\\[^][^"\\]*)*)("?)|'([^'\\]*(?:\\[^][^'\\]*)*)'|[{}[\],:]|[^\s"{}[\],:]+/g;
const COLON = /\s*:/y;
const HOLDS_JSON = /^\s*[{[]|\{\s*"[^"]/;
const PLAIN_NAME = /^[a-z_$.-]*$/i;
const KEYWORD = /^(?:null|true|false)$/;
const ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const DELIMITERS = ['\t', ',', ';', '|'];
/** JSON in a string, in a string, and so on. */
const DEEPEST = 6;

function unescaped(text: string): string {
  return text.replace(/\\(?:u([\da-f]{4})|([^]))/gi, (_all, code?: string, sign = '') =>
    code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[sign as string] ?? (sign as string)),
  );
}

/** Rewrites the values in JSON, in delimited text, or in plain text. */
export class FieldValues {
  readonly #rewrite: Rewrite;
  readonly #secretNames = new Map<string, boolean>();

  constructor(rewrite: Rewrite) {
    this.#rewrite = rewrite;
  }

  placeOf(field: string, within?: Place): Place {
    const named = this.#secretNames.get(field) ?? isSecretName(field);
    this.#secretNames.set(field, named);
    return { field, secret: named || (within?.secret ?? false) };
  }

  /** One value, unless it holds JSON. */
  inText(text: string, place: Place, depth = 0): string {
    return depth < DEEPEST && HOLDS_JSON.test(text)
      ? this.inJson(text, place, depth + 1)
      : this.#rewrite(text, place);
  }

  /** A message's key or value. The fields of delimited text are named by their position. */
  inRecord(text: string, name: string): string {
    const delimiter = DELIMITERS.find((each) => text.includes(each));
    if (!delimiter || HOLDS_JSON.test(text)) return this.inText(text, this.placeOf(name));
    const cells = new RegExp(`"([^"]*(?:""[^"]*)*)"|[${delimiter}]|[^${delimiter}]+`, 'g');
    let position = 1;
    return text.replace(cells, (cell, quoted?: string) => {
      if (cell === delimiter) {
        position++;
        return cell;
      }
      const place = this.placeOf(`${name}, field ${position}`);
      if (quoted === undefined) return this.inText(cell, place);
      return `"${this.inText(quoted.replaceAll('""', '"'), place).replaceAll('"', '""')}"`;
    });
  }

  inJson(text: string, outer: Place, depth = 0): string {
    const root: Frame = { place: outer, next: outer, paired: null };
    const frames: Frame[] = [];
    let previous = '';

    const rewriteToken = (match: RegExpExecArray): string => {
      const [token, double, close = '', single] = match;
      const frame = frames.at(-1) ?? root;
      const afterColon = previous === ':';
      previous = token;
      if (token === '{' || token === '[') {
        const place = frame === root ? outer : frame.next;
        const paired = token === '[' && place.field === 'headers' ? 0 : null;
        frames.push({ place, next: place, paired });
      } else if (token === '}' || token === ']') frames.pop();
      if (/^[{}[\],:]$/.test(token)) return token;

      const inner = double ?? single;
      const value = inner === undefined ? token : unescaped(inner);
      COLON.lastIndex = match.index + token.length;
      const isName =
        frame.paired === null
          ? COLON.test(text) && (inner !== undefined || !afterColon)
          : frame.paired++ % 2 === 0;
      if (isName) frame.next = this.placeOf(value, frame.place);
      // The keys of a map can be people's addresses too.
      if (isName ? PLAIN_NAME.test(value) : KEYWORD.test(token)) return token;
      const next = this.inText(value, isName ? { field: '', secret: false } : frame.next, depth);
      if (next === value) return token;
      if (inner === undefined) return next;
      const escaped = JSON.stringify(next).slice(1, -1);
      return double === undefined ? `'${escaped.replaceAll("'", "\\'")}'` : `"${escaped}${close}`;
    };

    let [result, end] = ['', 0];
    for (const match of text.matchAll(TOKEN)) {
      result += text.slice(end, match.index) + rewriteToken(match);
      end = match.index + match[0].length;
    }
    return result + text.slice(end);
  }
}
