import { closingQuote, matchAt, Places } from './places';
import type { Surroundings } from './surroundings';

// A quote ends a value only if what follows it makes sense; otherwise the value is taken to go on.
// Every repetition is bounded, which keeps each search linear.

export const QUOTE = '[\'"`‘’“”]';
const GAP = '\\s{0,200}';
const BLANKS = '[ \\t]{0,80}';
const LINE_END = `${BLANKS}(?:[\\r\\n]|$)`;
const KEY = '[\\w.-]{1,100}';
const STATEMENT =
  '(?:CREATE|SELECT|INSERT|SET|RESET|ALTER|DROP|USE|SHOW|EXPLAIN|WITH|DESCRIBE|EXECUTE|BEGIN)\\s';
/** Not one that ends as a value does: that is a value with `--` in it, and a stray quote. */
const COMMENT = `(?:--|/\\*|//)(?!(?:[^'"\\n]|''){0,200}(?:'(?!')|")${BLANKS}(?:[,;)\\r\\n]|$))`;
const COMMENT_END = '\\*/(?![^\\s);])';
const STATEMENT_END = `;(?:${LINE_END}|${BLANKS}(?:${COMMENT}|${COMMENT_END}|${STATEMENT}))`;
const LIST_END =
  `\\)(?:${LINE_END}|${BLANKS}` +
  `(?:${STATEMENT_END}|${COMMENT}|${COMMENT_END}|(?:AS|LIKE)\\s|${STATEMENT}))`;
const NEXT_KEY = `(?<=[\\s,])(?:${QUOTE}${KEY}${QUOTE}${GAP}(?:=|--|/\\*)|${QUOTE}${KEY} = |${KEY}${QUOTE} = )`;
const NEXT_BARE_KEY = `${KEY}${BLANKS}=${BLANKS}${QUOTE}[^\\s,;)]`;
const AFTER_VALUE =
  `${GAP}(?:${STATEMENT_END}|(?:,${GAP})?(?:${NEXT_KEY}|${LIST_END}|${COMMENT}|${COMMENT_END}|$)|` +
  `,${GAP}${NEXT_BARE_KEY}|(?<=\\n${BLANKS})(?:${STATEMENT}|${NEXT_BARE_KEY}))`;
/** Neither doubled nor escaped. */
const CLOSE = `(?:'(?<=[^'\\\\](?:''){0,8}')|[’‘])(?=${AFTER_VALUE})`;
const SOUND_CLOSE = new RegExp(`['"](?=${AFTER_VALUE})`, 'iy');

/** The name of the next entry within a value. With a digit, it may be the rest of a password. */
const ENTRY = '[a-z][a-z._ -]{0,40}';
const ENTRY_QUOTE = '(?:\\\\{0,4}")?';
const AFTER_ENTRY =
  `(?:${BLANKS}[;}\\]]){0,4}${BLANKS}(?:${CLOSE}|(?<=[}\\]])'[ ,)]|${LINE_END}|` +
  `(?:[;&,]|(?<=[\\s;]))${GAP}${ENTRY_QUOTE}${ENTRY}${ENTRY_QUOTE}${BLANKS}[=:])`;
const LAST_SEMICOLON = `;(?=${LINE_END}|${BLANKS}${CLOSE})`;

const PATTERNS = {
  quote: "(?<!')'(?!')",
  doubleQuote: '(?<!\\\\)"',
  close: CLOSE,
  /** Where a value that is never closed must have ended. */
  break:
    `(?:,${GAP}|\\r?\\n${BLANKS})(?=${QUOTE}${KEY}${QUOTE}${GAP}=)|\\r?\\n${BLANKS}(?=${STATEMENT})|` +
    `(?:\\r?\\n${BLANKS})?\\)(?=${BLANKS}(?:${STATEMENT_END}|${COMMENT_END})|${GAP}$)|` +
    `;(?=${GAP}(?:${STATEMENT}|$))`,
  quoted: `(?<!\\\\)["\`”“](?=${AFTER_ENTRY}|${AFTER_VALUE})`,
  escaped: `(?<!\\\\)\\\\{1,4}"(?=${AFTER_ENTRY})`,
  doubled: `''(?=${AFTER_ENTRY})`,
  braced: `\\}(?<=[^}](?:\\}\\}){0,8}\\})(?!\\})(?=${AFTER_ENTRY})`,
  parameter: `&(?=${ENTRY}=[^=])`,
  property: `;(?=${ENTRY}=[^=])|${LAST_SEMICOLON}`,
  entry: `[\\s;](?=${ENTRY}=[^=])|${LAST_SEMICOLON}`,
  header: `[,\\n](?=${GAP}${ENTRY_QUOTE}${ENTRY}${ENTRY_QUOTE}:)`,
  option: `,(?=${GAP}${ENTRY}=[^=])|${LAST_SEMICOLON}`,
};
type Ending = keyof typeof PATTERNS;

/** What kind of list an unquoted value stands in, which decides what separates it from the next. */
export type ListKind = Extract<Ending, 'parameter' | 'property' | 'entry' | 'header' | 'option'>;

export interface Range {
  from: number;
  to: number;
}

/** More likely a part of a password than the end of a comment. */
const END_WITHIN_WORD = /\*\/[^\s);]/y;
const OPENING = /(?:[EN]|U&|_\w{1,20})?(')|(\\{1,4}")|(["`“”])|(\{)|[‘’]/iy;

/** Tells how far a value reaches. In doubt, it reaches further. */
export class Values {
  readonly #text: string;
  readonly #around: Surroundings;
  readonly #places = new Map<Ending, Places>();

  constructor(text: string, around: Surroundings) {
    this.#text = text;
    this.#around = around;
  }

  /** The end of the option's value, the literal or the comment that this place is in. */
  limit(at: number): number {
    const enclosure = this.#around.enclosureAt(at);
    if (enclosure && this.#around.isCode(at)) return enclosure.to;
    const end = Math.min(this.#next('close', at), this.#next('break', at));
    if (enclosure?.kind !== 'comment' || end <= enclosure.to) return end;
    // A commented option that is sound but for a line break in it.
    const goesOn = this.#around.optionAt(at) && this.#next('quote', at) === end;
    return goesOn || matchAt(END_WITHIN_WORD, this.#text, enclosure.to) ? end : enclosure.to;
  }

  /** The value that starts here, without its quotes. It is an option's own unless it is in a list. */
  read(at: number, list: ListKind | null): Range {
    const text = this.#text;
    const opening = matchAt(OPENING, text, at);
    if (!opening) return this.#until(list, at);
    const [whole, single, escaped, double, brace] = opening;
    const from = at + whole.length;
    const inValue = list !== null && list !== 'option';
    if (escaped) return this.#until('escaped', from);
    if (brace) return list ? this.#until('braced', from) : this.#until(null, at);
    if (single && inValue) {
      if (this.limit(at) === at) return { from: at, to: at };
      if (text[from] === "'") return this.#until('doubled', from + 1);
    }
    if (single ?? (double === '"' && !inValue)) {
      const close = single ? closingQuote(text, from - 1) : this.#next('doubleQuote', from);
      if (matchAt(SOUND_CLOSE, text, close)) return { from, to: close };
    }
    return this.#until(double ? 'quoted' : null, from);
  }

  #until(ending: Ending | null, from: number): Range {
    return { from, to: Math.min(this.limit(from), ending ? this.#next(ending, from) : Infinity) };
  }

  #next(ending: Ending, from: number): number {
    const places =
      this.#places.get(ending) ?? new Places(this.#text, new RegExp(PATTERNS[ending], 'gi'));
    this.#places.set(ending, places);
    return places.next(from);
  }
}
