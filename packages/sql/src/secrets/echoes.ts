import { maskRanges, mergeRanges, secretRanges } from './secrets';
import type { Range } from './values';

/** A stretch of this many characters of a secret is recognised anywhere. */
const STRETCH = 6;
/** A shorter part, down to this length, is recognised as a whole word of a message. */
const SHORTEST_WORD = 3;
const WORD = /[\p{L}\p{N}]+/gu;
const FILTER_SIZE = 2 ** 20;

/** The ways in which Flink repeats a piece of SQL: as written, as its value, or as Java escapes it. */
function spellings(secret: string): string[] {
  const value = secret.replaceAll("''", "'");
  const escaped = (text: string): string =>
    text.replace(/[^ -~]|['"\\]/g, (character) =>
      /['"\\]/.test(character)
        ? `\\${character}`
        : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  const unescaped = value.replace(/\\([^])/g, '$1');
  return [...new Set([secret, value, unescaped, escaped(secret), escaped(value)])];
}

/** Visits each stretch with a hash of it, which is moved along in constant time. */
function eachStretch(text: string, visit: (at: number, hash: number) => void): void {
  let hash = 0;
  for (let end = 0; end < text.length; end++) {
    // A character is shifted out of the 20 bits before it leaves the stretch.
    hash = ((hash << 4) ^ text.charCodeAt(end)) & (FILTER_SIZE - 1);
    if (end >= STRETCH - 1) visit(end + 1 - STRETCH, hash);
  }
}

/**
 * Masks secrets where Flink has repeated them, whole or in part. What the published text shows
 * anyway is left: masking the table `flink` for the password `flink` would give that away.
 */
export class Echoes {
  /** Each stretch of a secret, and whether the published text is free of it. */
  readonly #stretches = new Map<string, boolean>();
  readonly #filter = new Uint8Array(FILTER_SIZE);
  readonly #words = new Set<string>();

  constructor(secrets: readonly string[], published: readonly string[]) {
    for (const spelling of secrets.flatMap(spellings)) {
      eachStretch(spelling, (at, hash) => {
        this.#filter[hash] = 1;
        this.#stretches.set(spelling.slice(at, at + STRETCH), true);
      });
      for (const [word] of spelling.matchAll(WORD)) {
        if (word.length >= SHORTEST_WORD) this.#words.add(word);
      }
    }
    for (const text of published) {
      this.#eachKnownStretch(text, (stretch) => this.#stretches.set(stretch, false));
      for (const [word] of text.matchAll(WORD)) this.#words.delete(word);
    }
  }

  /** For a value that a job computed, which only a literal can have put a secret in. */
  maskValue(text: string): string {
    return maskRanges(text, this.#stretchesIn(text));
  }

  /** For a value that was read from a message, where a secret of any length may stand. */
  maskWords(text: string): string {
    return maskRanges(text, mergeRanges([...this.#stretchesIn(text), ...this.#wordsIn(text)]));
  }

  /** For what Flink says about the script: errors, plans, and the answers to SHOW. */
  maskMessage(text: string): string {
    return maskRanges(
      text,
      mergeRanges([...secretRanges(text), ...this.#stretchesIn(text), ...this.#wordsIn(text)]),
    );
  }

  #wordsIn(text: string): Range[] {
    return [...text.matchAll(WORD)]
      .filter(([word]) => this.#words.has(word))
      .map(({ index, 0: word }) => ({ from: index, to: index + word.length }));
  }

  #stretchesIn(text: string): Range[] {
    const runs: (Range & { telling: boolean })[] = [];
    this.#eachKnownStretch(text, (stretch, at) => {
      const telling = this.#stretches.get(stretch) ?? false;
      const last = runs.at(-1);
      if (last && at <= last.to)
        Object.assign(last, { to: at + STRETCH, telling: last.telling || telling });
      else runs.push({ from: at, to: at + STRETCH, telling });
    });
    return runs.filter(({ telling }) => telling);
  }

  #eachKnownStretch(text: string, visit: (stretch: string, at: number) => void): void {
    eachStretch(text, (at, hash) => {
      if (this.#filter[hash] === 0) return;
      const stretch = text.slice(at, at + STRETCH);
      if (this.#stretches.has(stretch)) visit(stretch, at);
    });
  }
}
