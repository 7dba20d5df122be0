import type { Panel } from '@streamfiddle/core/fiddles';
import type { Fix } from '@streamfiddle/core/runs';
import { matchesAt, type Token } from '@streamfiddle/sql';
import type { Scene } from './scene';

export interface Advice {
  /** One plain sentence. */
  hint: string;
  /** Only where the edit keeps what the SQL says, or its label names what it changes. */
  fix?: Fix | undefined;
  /** The tokens to underline, where they beat Flink's position. */
  place?: Token[] | undefined;
  /** The panel of `place`, where that lies outside the failed statement. */
  panel?: Panel | undefined;
  /** The parser passes this place and stops only later, as it does for an unclosed bracket. */
  noticedLater?: true;
}

/** One kind of mistake: how Flink words it, and what to tell its author. */
export interface Diagnosis {
  /** Tried on each message of the cause chain. */
  when: RegExp;
  /** Takes the pattern's groups; null passes the failure on to the next diagnosis. */
  advise(scene: Scene, ...groups: string[]): Advice | null;
}

export const PARSE_FAILED = /SQL parse failed|^Encountered "|^Incorrect syntax near|^Lexical error/;

/** The parser stops just after a word that it took for an alias, or just before what it looked ahead at. */
const TOKENS_BEFORE_FAULT = 2;
const TOKENS_AFTER_FAULT = 3;

/** Where these tokens lie, seen from what Flink points at. With no position, all are at the fault. */
export function sideOfFault(scene: Scene, place: readonly Token[]): 'before' | 'at' | 'after' {
  const { tokens, at, marked } = scene;
  if (at < 0) return 'at';
  const start = tokens[Math.max(at - TOKENS_BEFORE_FAULT, 0)]?.from ?? 0;
  const end = tokens[at + marked.length - 1 + TOKENS_AFTER_FAULT]?.to ?? Infinity;
  if ((place.at(-1)?.to ?? Infinity) <= start) return 'before';
  return (place[0]?.from ?? 0) < end ? 'at' : 'after';
}

function occurrences(tokens: readonly Token[], phrases: string[]): Token[][] {
  return phrases
    .map((text) => text.split(' '))
    .flatMap((words) =>
      tokens.flatMap((_, index) =>
        matchesAt(tokens, index, ...words) ? [tokens.slice(index, index + words.length)] : [],
      ),
    );
}

/** The first place where one of these phrases, in upper case and with spaced tokens, occurs. */
export function phrase(tokens: readonly Token[], ...phrases: string[]): Token[] | undefined {
  return occurrences(tokens, phrases)[0];
}

/** As `phrase`, but only where Flink points. */
export function phraseAtFault(scene: Scene, ...phrases: string[]): Token[] | undefined {
  const near = occurrences(scene.tokens, phrases).filter(
    (place) => sideOfFault(scene, place) === 'at',
  );
  return near.find((place) => place.some((token) => scene.marked.includes(token))) ?? near[0];
}

/** A diagnosis with a fixed sentence, placed at one of the phrases if Flink's position allows. */
export function says(when: RegExp, hint: string, ...phrases: string[]): Diagnosis {
  return { when, advise: (scene) => ({ hint, place: phraseAtFault(scene, ...phrases) }) };
}

/** A fixed sentence for a statement that fails this way at one of the phrases. */
export function saysOf(when: RegExp, phrases: string[], hint: string): Diagnosis {
  return {
    when,
    advise(scene) {
      const place = phraseAtFault(scene, ...phrases);
      return place ? { hint, place } : null;
    },
  };
}
