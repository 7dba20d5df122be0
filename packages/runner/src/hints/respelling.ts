import { isWord, type Token, tokenValue, writeIdentifier } from '@streamfiddle/sql';
import { replace } from './edits';
import type { Advice } from './rule';
import type { Scene } from './scene';
import { code } from './spelling';

export function spells(token: Token, name: string): boolean {
  return (token.kind === 'word' || token.kind === 'quotedName') && tokenValue(token) === name;
}

/** The token of this name that Flink points at, or else the first. */
export function placeOfName({ marked, tokens }: Scene, name: string): Token[] | undefined {
  const token = [...marked, ...tokens].find((each) => spells(each, name));
  return token && [token];
}

/** Advice to respell a name wherever the statement uses it, short of where it is given as an alias. */
export function respell(scene: Scene, typed: string, meant: string): Advice {
  const { tokens } = scene;
  const written = meant.split('.').map(writeIdentifier).join('.');
  const uses = tokens.filter(
    (token, index) =>
      spells(token, typed) && !isWord(tokens[index - 1], 'AS') && tokens[index + 1]?.text !== '(',
  );
  const place = placeOfName(scene, typed);
  const edits = [...new Set([...(place ?? []), ...uses])].map((use) =>
    replace(scene, [use], written),
  );
  return {
    hint:
      typed.toLowerCase() === meant.toLowerCase()
        ? `Names are case-sensitive in Flink, and this one is spelt ${code(meant)}.`
        : `Nothing is named ${code(typed)}; it looks like a slip for ${code(meant)}.`,
    place,
    fix: edits.length > 0 ? { label: `Change to ${written}`, edits } : undefined,
  };
}
