const WORD = /[\p{L}\p{N}]+/gu;
/** A longer value is recognised only where it stands alone. */
const MOST_WORDS = 12;

export interface Occurrence {
  from: number;
  to: number;
  core: string;
}

function wordsOf(text: string): { from: number; to: number }[] {
  return Array.from(text.matchAll(WORD), ({ index, 0: word }) => ({
    from: index,
    to: index + word.length,
  }));
}

/** A value from its first letter or digit to its last. Null if it has none. */
export function coreOf(value: string): Occurrence | null {
  const words = wordsOf(value);
  const [from, to] = [words[0]?.from, words.at(-1)?.to];
  return from === undefined || to === undefined ? null : { from, to, core: value.slice(from, to) };
}

export function replaceOccurrences(
  text: string,
  found: readonly Occurrence[],
  replacement: (core: string) => string,
): string {
  const parts = found.map(
    ({ from, core }, index) => text.slice(found[index - 1]?.to ?? 0, from) + replacement(core),
  );
  return parts.join('') + text.slice(found.at(-1)?.to ?? 0);
}

/** Finds any of many values within a text, as whole words. The time does not grow with their number. */
export class KnownValues {
  readonly #cores = new Set<string>();
  readonly #firstWords = new Set<string>();

  constructor(values: Iterable<string>) {
    for (const value of values) {
      const core = coreOf(value)?.core;
      if (core === undefined) continue;
      this.#cores.add(core);
      this.#firstWords.add(core.slice(0, wordsOf(core)[0]?.to));
    }
  }

  get isEmpty(): boolean {
    return this.#cores.size === 0;
  }

  /** In order, and apart. The longest value wins. */
  within(text: string): Occurrence[] {
    if (this.isEmpty) return [];
    const whole = coreOf(text);
    if (whole && this.#cores.has(whole.core)) return [whole];
    const words = wordsOf(text);
    const found: Occurrence[] = [];
    for (const [index, { from, to }] of words.entries()) {
      if (from < (found.at(-1)?.to ?? 0) || !this.#firstWords.has(text.slice(from, to))) continue;
      const last = words
        .slice(index, index + MOST_WORDS)
        .findLast((word) => this.#cores.has(text.slice(from, word.to)));
      if (last) found.push({ from, to: last.to, core: text.slice(from, last.to) });
    }
    return found;
  }
}
