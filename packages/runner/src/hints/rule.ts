import type { Panel } from '@streamfiddle/core/fiddles';
import type { Fix } from '@streamfiddle/core/runs';
import { matchesAt, type Token } from '@streamfiddle/sql';
import type { Scene } from './scene';

export interface Advice {
  /** One plain sentence. */
  hint: string;
  /** Only where the edit is sure. */
  fix?: Fix | undefined;
  /** The tokens to underline, where they beat Flink's position. */
  place?: Token[] | undefined;
  /** The panel of `place`, where that lies outside the failed statement. */
  panel?: Panel | undefined;
}

export interface Rule {
  /** Tried on each message of the cause chain. */
  when: RegExp;
  /** Takes the pattern's groups; null passes the failure on to the next rule. */
  advise(scene: Scene, ...groups: string[]): Advice | null;
}

export const PARSE_FAILED = /SQL parse failed|^Encountered "|^Incorrect syntax near|^Lexical error/;

/** The first place where one of these phrases, in upper case and with spaced tokens, occurs. */
export function phrase(tokens: readonly Token[], ...phrases: string[]): Token[] | undefined {
  for (const words of phrases.map((text) => text.split(' '))) {
    const index = tokens.findIndex((_, start) => matchesAt(tokens, start, ...words));
    if (index >= 0) return tokens.slice(index, index + words.length);
  }
  return undefined;
}

/** A rule with a fixed sentence, placed at the first of the phrases that the statement has. */
export function says(when: RegExp, hint: string, ...phrases: string[]): Rule {
  return { when, advise: ({ tokens }) => ({ hint, place: phrase(tokens, ...phrases) }) };
}

/** A fixed sentence for a statement that fails this way and has one of the phrases. */
export function saysOf(when: RegExp, phrases: string[], hint: string): Rule {
  return {
    when,
    advise({ tokens }) {
      const place = phrase(tokens, ...phrases);
      return place ? { hint, place } : null;
    },
  };
}
