import type { Panel } from '@streamfiddle/core/fiddles';
import { matchesAt } from '@streamfiddle/sql';
import { type Advice, PARSE_FAILED, type Rule, saysOf } from '../rule';
import type { Scene } from '../scene';

const PANELS: readonly Panel[] = ['schema', 'query'];

/** A rule for text that came along with the SQL, which the fix removes from both panels. */
function strayText(pattern: RegExp, what: string): Rule {
  return {
    when: PARSE_FAILED,
    advise({ fiddle, panel, tokens }) {
      const edits = PANELS.flatMap((each) =>
        Array.from(fiddle[each].matchAll(pattern), ({ 0: text, index }) => ({
          panel: each,
          from: index,
          to: index + text.length,
          insert: '',
        })),
      );
      const start = tokens[0]?.from ?? 0;
      const first = edits.find(
        (edit) => edit.panel === panel && edit.from <= start && start < edit.to,
      );
      if (!first) return null;
      return {
        hint: `This is ${what}, which was copied along with the SQL.`,
        place: tokens.filter(({ from }) => from < first.to),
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

export const PASTED_TEXT_RULES: Rule[] = [
  strayText(/^```\w*[ \t]*$\n?/gm, "Markdown's mark for code"),
  strayText(/^(?:Flink SQL> ?|> |\[INFO\].*\n?)/gm, "the terminal's prompt or answer"),
  strayText(/^(?:\+-[-+]*|\|.*\||\d+ rows? in set.*)[ \t]*$\n?/gm, "a terminal's table of results"),
  saysOf(
    PARSE_FAILED,
    ['EXECUTESQL (', 'SQLQUERY (', 'EXECUTE_SQL (', 'SQL_QUERY ('],
    'This is a program that runs SQL: paste only the statement that is inside its quotes.',
  ),
  { when: PARSE_FAILED, advise: placeholder },
];
