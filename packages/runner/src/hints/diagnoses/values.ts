import { isWord, type Token } from '@streamfiddle/sql';
import { replace } from '../edits';
import { type Advice, type Diagnosis, says } from '../diagnosis';
import type { Scene } from '../scene';
import { millisecondsAsSeconds } from './epoch-units';

const NULL_EVENT_TIME = /RowTime field should not be null|rowtimeIndex should not be null/;
const COMPARISON = /^(=|<>|<|>|<=|>=)$/;

function comparedAcrossTypes({ tokens }: Scene, left: string, right: string): Advice {
  const isLiteral = (token: Token | undefined): boolean =>
    right === 'CHAR' || left === 'CHAR' ? token?.kind === 'string' : token?.kind === 'number';
  const signs = tokens.filter(
    (token, index) => COMPARISON.test(token.text) && isLiteral(tokens[index + 1]),
  );
  const index = signs.length === 1 ? tokens.findIndex((token) => token === signs[0]) : -1;
  return {
    hint: 'Flink does not compare text with a value of another type: CAST one side, or write the literal as its column has it.',
    place: index < 0 ? undefined : tokens.slice(index - 1, index + 2),
  };
}

/** The failing value is not traced to its CAST, so the fix is sure only where there is one. */
function failedCast(scene: Scene): Advice {
  const casts = scene.tokens.filter((token) => isWord(token, 'CAST'));
  const hint =
    'A row holds text that does not fit the type it is cast to; TRY_CAST gives NULL for it and goes on.';
  if (casts.length !== 1) return { hint };
  return {
    hint,
    place: casts,
    fix: { label: 'Change to TRY_CAST', edits: [replace(scene, casts, 'TRY_CAST')] },
  };
}

export const VALUE_DIAGNOSES: Diagnosis[] = [
  { when: /implicit type conversion between (\w+) and (\w+)/, advise: comparedAcrossTypes },
  says(
    /Incomparable types|Cannot apply '(?:=|<>|<|>|<=|>=)' to arguments/,
    'The two sides have types that Flink does not compare: CAST one to the type of the other.',
  ),
  says(
    /Column count mismatch in|Type mismatch in column \d+ of/,
    'Both queries must give the same number of columns, with types that match by position.',
  ),
  { when: NULL_EVENT_TIME, advise: millisecondsAsSeconds },
  says(
    NULL_EVENT_TIME,
    "A row's event time is NULL, which Flink cannot place: fill it in, and if it is computed from text, check the format.",
  ),
  says(
    /is NOT NULL, however, a null value is being written/,
    'A primary key or NOT NULL column takes no NULL: filter such rows out, or fill them with COALESCE.',
    'INSERT',
  ),
  says(
    /\/ by zero|Division by zero|Division undefined/,
    'A divisor was zero; dividing by `NULLIF(divisor, 0)` gives NULL for that row.',
    '/',
    '%',
    'MOD',
  ),
  {
    when: /For input string|Cannot parse '|Text '.*' could not be parsed|Unable to parse/,
    advise: failedCast,
  },
  says(
    /SingleValueAggFunction received more than one element/,
    'A subquery that stands for one value gave several rows: aggregate it, or use IN or a join.',
    '( SELECT',
  ),
];
