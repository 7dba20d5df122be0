import type { Panel } from '@streamfiddle/core/fiddles';
import { matchesAt, tokenize } from '@streamfiddle/sql';
import { type Advice, type Diagnosis, PARSE_FAILED, phrase, sideOfFault } from '../diagnosis';
import type { Scene } from '../scene';

const PANELS: readonly Panel[] = ['schema', 'query'];

interface Range {
  from: number;
  to: number;
}

/** Finds whole lines by their pattern, but none within a string or a comment. */
function linesLike(pattern: RegExp): (text: string) => Range[] {
  return (text) => {
    const spanning = tokenize(text).filter((token) => token.text.includes('\n'));
    return Array.from(text.matchAll(pattern), ({ 0: line, index }) => ({
      from: index,
      to: index + line.length,
    })).filter(({ from }) => !spanning.some((token) => token.from < from && from < token.to));
  };
}

/** A `>` that begins a line is a prompt only in a statement whose every line so far has had one. */
function findPrompts(text: string): Range[] {
  const prompts: Range[] = [];
  let mayPrompt = true;
  for (const { 0: line, index } of text.matchAll(/.+\n?/g)) {
    const [, indent = '', mark] = /^([ \t]*)(Flink SQL> ?|\[INFO\].*\n?|> ?)?/.exec(line) ?? [];
    const prompted: boolean = mark !== undefined && (mayPrompt || !mark.startsWith('>'));
    const from = index + indent.length;
    if (prompted) prompts.push({ from, to: from + (mark?.length ?? 0) });
    if (!/^\s*(?:--.*\s*)?$/.test(line)) mayPrompt = prompted || line.trimEnd().endsWith(';');
  }
  return prompts;
}

/** A diagnosis for text that came along with the SQL, which the fix removes from both panels. */
function strayText(find: (text: string) => Range[], what: string): Diagnosis {
  return {
    when: PARSE_FAILED,
    advise({ fiddle, panel, tokens }) {
      const edits = PANELS.flatMap((each) =>
        find(fiddle[each]).map((range) => ({ panel: each, ...range, insert: '' })),
      );
      const start = tokens[0]?.from ?? 0;
      const first = edits.find(
        (edit) => edit.panel === panel && edit.from <= start && start < edit.to,
      );
      if (!first) return null;
      return {
        hint: `This is ${what}, which was copied along with the SQL.`,
        place: tokens.filter(({ from }) => from < first.to),
        noticedLater: true,
        fix: { label: 'Remove it', edits },
      };
    },
  };
}

function placeholder({ tokens, at }: Scene): Advice | null {
  for (const index of [at, at - 1, at + 1]) {
    const angled =
      tokens[index]?.text === '<' &&
      tokens[index + 2]?.text === '>' &&
      tokens[index - 1]?.to !== tokens[index].from;
    const length = matchesAt(tokens, index, '$', '{')
      ? 4
      : angled
        ? 3
        : matchesAt(tokens, index, '..', '.')
          ? 2
          : 0;
    if (length > 0) {
      return {
        hint: 'This stands for something that the author left out: fill it in, or remove it.',
        place: tokens.slice(index, index + length),
      };
    }
  }
  return null;
}

function program(scene: Scene): Advice | null {
  const call = phrase(scene.tokens, 'EXECUTESQL (', 'SQLQUERY (', 'EXECUTE_SQL (', 'SQL_QUERY (');
  if (!call || sideOfFault(scene, call) === 'before') return null;
  return {
    hint: 'This is a program that runs SQL: paste only the statement that is inside its quotes.',
  };
}

export const PASTED_TEXT_DIAGNOSES: Diagnosis[] = [
  strayText(linesLike(/^[ \t]*```\w*[ \t]*$\n?/gm), "Markdown's mark for code"),
  strayText(findPrompts, "the terminal's prompt or answer"),
  strayText(
    linesLike(/^[ \t]*(?:\+-[-+]*|\|(?!\|).*\||\d+ rows? in set.*)[ \t]*$\n?/gm),
    "a terminal's table of results",
  ),
  { when: PARSE_FAILED, advise: program },
  { when: PARSE_FAILED, advise: placeholder },
];
