/** How many of the ascending numbers are below `limit`. */
export function countBelow(ascending: readonly number[], limit: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((ascending[middle] ?? Infinity) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where a pattern matches in a text. It is searched once, however often this is asked. */
export class Places {
  readonly #text: string;
  readonly #pattern: RegExp;
  #found: number[] | undefined;

  constructor(text: string, pattern: RegExp) {
    this.#text = text;
    this.#pattern = pattern;
  }

  /** The first at or after `from`, or else the end of the text. */
  next(from: number): number {
    return this.#all[countBelow(this.#all, from)] ?? this.#text.length;
  }

  /** The last before `to`, or else -1. */
  previous(to: number): number {
    return this.#all[countBelow(this.#all, to) - 1] ?? -1;
  }

  get #all(): number[] {
    return (this.#found ??= Array.from(this.#text.matchAll(this.#pattern), ({ index }) => index));
  }
}

/** Matches a sticky pattern at one place. */
export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/**
 * As `matchAll`, for a pattern that never matches empty. That works on a copy, which V8 compiles
 * anew after a few collections: a tenth of a second for a long pattern.
 */
export function* matchesOf(pattern: RegExp, text: string): Generator<RegExpExecArray> {
  let match = matchAt(pattern, text, 0);
  while (match) {
    yield match;
    match = matchAt(pattern, text, match.index + match[0].length);
  }
}

/** The quote that closes the one at `open`, where a doubled one is text; or the end of the text. */
export function closingQuote(text: string, open: number): number {
  const quote = text.charAt(open);
  let close = text.indexOf(quote, open + 1);
  while (close >= 0 && text[close + 1] === quote) close = text.indexOf(quote, close + 2);
  return close < 0 ? text.length : close;
}
