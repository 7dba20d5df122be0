import { tablesRead, type Token, tokenValue, writeIdentifier } from '@streamfiddle/sql';
import { replace, rewrite } from './edits';
import type { Advice } from './diagnosis';
import { aliasesIn, columnNames } from './names';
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

/** Advice to put a keyword, a type or a function in place of the word that nearly spells it. */
export function slip(scene: Scene, typed: Token, meant: string): Advice {
  return rewrite(
    scene,
    [typed],
    meant,
    `${code(typed.text)} looks like a slip for ${code(meant)}.`,
  );
}

/** Whether the spelling names something, so that some of its uses may be right. */
function isInUse(scene: Scene, name: string): boolean {
  return (
    columnNames(scene).has(name) ||
    aliasesIn(scene.tokens).includes(name) ||
    scene.tables.some((table) => table.name === name) ||
    tablesRead(scene.tokens).some(({ alias }) => alias === name)
  );
}

/** Advice to respell a name where Flink points, and wherever else it can only be the same slip. */
export function respell(scene: Scene, typed: string, meant: string): Advice {
  const { tokens } = scene;
  const written = meant.split('.').map(writeIdentifier).join('.');
  const uses = isInUse(scene, typed)
    ? []
    : tokens.filter((token, index) => spells(token, typed) && tokens[index + 1]?.text !== '(');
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
