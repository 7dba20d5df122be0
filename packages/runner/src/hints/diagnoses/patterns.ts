import { closingIndex, matchesAt } from '@streamfiddle/sql';
import { type Advice, type Diagnosis, says } from '../diagnosis';
import type { Scene } from '../scene';

function atPattern(hint: string): (scene: Scene) => Advice {
  return ({ tokens }) => {
    const index = tokens.findIndex((_, each) => matchesAt(tokens, each, 'PATTERN', '('));
    return {
      hint,
      place: index < 0 ? undefined : tokens.slice(index, closingIndex(tokens, index + 1) + 1),
    };
  };
}

export const PATTERN_DIAGNOSES: Diagnosis[] = [
  {
    when: /Greedy quantifiers are not allowed as the last element/,
    advise: atPattern(
      'A stream could always bring one more row for the last variable: end the pattern with a variable for the row that breaks the run, or make it reluctant, as in `B+?`.',
    ),
  },
  {
    when: /Patterns that can produce empty matches/,
    advise: atPattern(
      'At least one variable of the pattern must need a row, so not all can be optional.',
    ),
  },
  {
    when: /CEP doesn't support (?:branching|grouping)|Pattern variables must be unique/,
    advise: atPattern(
      'A pattern in Flink is a plain row of different variables, each with its own quantifier: no `|` and no groups.',
    ),
  },
  says(
    /All rows per match mode is not supported/,
    'Flink gives one row for each match: use ONE ROW PER MATCH, and collect what you need in MEASURES.',
    'ALL ROWS PER MATCH',
  ),
  says(
    /Flink does not support physical offsets/,
    'In place of PREV, compare with an earlier row of a variable, as in `LAST(A.price, 1)`.',
    'PREV',
    'NEXT (',
  ),
];
