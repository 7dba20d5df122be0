import {
  clauseAt,
  closingIndex,
  endsValue,
  FUNCTIONS,
  isName,
  isWord,
  isWordIn,
  matchesAt,
  openingIndex,
  selectAround,
  type Token,
  TYPE_WORDS,
} from '@streamfiddle/sql';
import { insertAfter, replace } from '../edits';
import { type Advice, PARSE_FAILED, type Diagnosis } from '../diagnosis';
import { slip } from '../respelling';
import type { Scene } from '../scene';
import { closestSpelling, listOf } from '../spelling';

const COMMANDS =
  'ALTER CREATE DESCRIBE DROP EXECUTE EXPLAIN INSERT RESET SELECT SET SHOW USE WITH'.split(' ');
const RARER_COMMANDS =
  'ADD ANALYZE BEGIN CALL DELETE DESC END REPLACE TABLE TRUNCATE UPDATE VALUES'.split(' ');
const COMMON_KEYWORDS = (
  'BETWEEN DISTINCT ENFORCED EXISTS FROM GROUP HAVING INNER INTERVAL INTO JOIN LEFT LIMIT ORDER ' +
  'OUTER OVER PARTITION PRIMARY SELECT TABLE TEMPORARY UNION VALUES VIEW WATERMARK WHEN WHERE WITH'
).split(' ');
const CLAUSE_ORDER = ['SELECT', 'FROM', 'WHERE', 'GROUP', 'HAVING', 'ORDER', 'LIMIT'];
const MAX_EXPECTED = 6;

/** Whether the token ends a value, a name or a bracket, so that the text before it could be whole. */
function endsPhrase(token: Token | undefined): boolean {
  if (token?.kind === 'word')
    return !isWord(token, 'AS', 'AND', 'BY', 'FROM', 'OR', 'SELECT', 'WHERE');
  return token !== undefined && (token.kind !== 'symbol' || /^[)\]]$/.test(token.text));
}

function missingSemicolon(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  const inSet = tokens.some((_, index) => matchesAt(tokens, index, 'STATEMENT', 'SET'));
  // SET is also a keyword of the statement before, and WITH opens its options.
  const index = [at, at - 1].find(
    (each) =>
      isWord(tokens[each], ...COMMANDS, ...(inSet ? ['END'] : [])) &&
      (each === at || (isWord(tokens[each], 'WITH') && isName(tokens[at]))),
  );
  if (index === undefined || !endsPhrase(tokens[index - 1]) || openingIndex(tokens, index) >= 0) {
    return null;
  }
  if (matchesAt(tokens, index, 'WITH', '(')) return null;
  const place = tokens.slice(index - 1, index);
  return {
    hint: `The statement that ends here needs a semicolon before the ${tokens[index]?.text.toUpperCase() ?? ''} that follows.`,
    place,
    fix: { label: 'Add the semicolon', edits: [insertAfter(scene, place, ';')] },
  };
}

function extraComma(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  const index = [at - 1, at].find((each) => {
    const next = tokens[each + 1];
    const closes = !next || /^[),]$/.test(next.text) || isWord(next, ...CLAUSE_ORDER.slice(1));
    return tokens[each]?.text === ',' && closes;
  });
  if (index === undefined) return null;
  const place = tokens.slice(index, index + 1);
  return {
    hint: 'Nothing follows this comma in its list.',
    place,
    fix: { label: 'Remove the comma', edits: [replace(scene, place, '')] },
  };
}

function commaBefore(scene: Scene, index: number): Advice {
  const place = scene.tokens.slice(index - 1, index);
  return {
    hint: 'A comma is missing after this.',
    place,
    fix: { label: 'Add the comma', edits: [insertAfter(scene, place, ',')] },
  };
}

function missingComma(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  const open = openingIndex(tokens, at);
  if (!isWord(tokens[0], 'CREATE') || open < 0) return null;
  const startsElement =
    isWord(tokens[at], 'WATERMARK') ||
    (isName(tokens[at]) && (isWordIn(tokens[at + 1], TYPE_WORDS) || isWord(tokens[at + 1], 'AS')));
  // Two strings in a row parse as one, so the parser stops only at the next option's sign.
  const runsOn = tokens[at]?.text === '=' && tokens[at - 3]?.text === '=';
  // A key may follow a column's type, so the parser stops only at its list of columns.
  const keyRunsOn = matchesAt(tokens, at - 2, 'PRIMARY', 'KEY', '(');
  const next = keyRunsOn ? at - 2 : runsOn ? at - 1 : at;
  const follows = endsPhrase(tokens[next - 1]) && tokens[next - 2]?.text !== ',';
  return follows && (startsElement || runsOn || keyRunsOn) ? commaBefore(scene, next) : null;
}

/** Between two rows of VALUES, or two of a SELECT's items where the second cannot be an alias. */
function missingCommaInQuery(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  const betweenRows =
    matchesAt(tokens, at - 1, ')', '(') &&
    tokens.slice(0, at).some((token) => isWord(token, 'VALUES'));
  if (betweenRows) return commaBefore(scene, at);
  const select = selectAround(tokens, at);
  if (
    !select ||
    clauseAt(select, at) !== 'SELECT' ||
    openingIndex(tokens, at) > (select.SELECT?.keyword ?? 0)
  )
    return null;
  const startsItem = (index: number): boolean =>
    endsValue(tokens[index - 1]) &&
    (isName(tokens[index]) || FUNCTIONS.has(tokens[index]?.text.toUpperCase() ?? '')) &&
    (/^[(.]$/.test(tokens[index + 1]?.text ?? '') ||
      isWord(tokens[index + 1], 'AS') ||
      isWord(tokens[index - 2], 'AS'));
  const index = [at, at - 1].find(startsItem);
  if (index !== undefined) return commaBefore(scene, index);
  return endsValue(tokens[at - 1]) && endsValue(tokens[at])
    ? { hint: 'A comma or an operator is missing before this.' }
    : null;
}

function unclosedCase({ tokens, at }: Scene): Advice | null {
  const open: Token[] = [];
  for (const token of tokens.slice(0, at + 1)) {
    if (isWord(token, 'CASE')) open.push(token);
    else if (isWord(token, 'END')) open.pop();
  }
  const stopsShort =
    isWord(tokens[at], 'AS', 'FROM') ||
    /^[,)]$/.test(tokens[at]?.text ?? '') ||
    at === tokens.length - 1;
  return open.length > 0 && stopsShort
    ? { hint: 'This CASE has no END.', place: open.slice(-1), noticedLater: true }
    : null;
}

/** A misspelt keyword passes for a name or an alias, so the parser stops just after it. */
function misspeltKeyword(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  for (const index of [0, at - 1, at]) {
    const token = tokens[index];
    if (token?.kind !== 'word' || !isName(token) || (index === 0 && at > 1)) continue;
    const typed = token.text.toUpperCase();
    const keywords = index === 0 ? COMMANDS : COMMON_KEYWORDS;
    const isKnown = tokens.some((other) => other !== token && other.text === token.text);
    const keyword =
      keywords.includes(typed) || isKnown ? undefined : closestSpelling(typed, keywords);
    if (keyword) return slip(scene, token, keyword);
  }
  return null;
}

function unpairedBracket({ tokens, at }: Scene): Advice | null {
  const stray = tokens[at];
  if (stray?.text === ')' && openingIndex(tokens, at) < 0) {
    return { hint: 'This bracket closes nothing.', place: [stray] };
  }
  const unclosed = openingIndex(tokens, tokens.length);
  if (unclosed < 0 || closingIndex(tokens, unclosed) < tokens.length) return null;
  return {
    hint: 'This bracket is never closed.',
    place: tokens.slice(unclosed, unclosed + 1),
    noticedLater: true,
  };
}

function clauseOutOfOrder({ tokens, at }: Scene): Advice | null {
  if (!isWord(tokens[at], ...CLAUSE_ORDER.slice(2)) || !endsPhrase(tokens[at - 1])) return null;
  return {
    hint: 'A query has each clause once, in the order SELECT, FROM, WHERE, GROUP BY, HAVING, ORDER BY, LIMIT.',
  };
}

function notAStatement({ tokens }: Scene): Advice | null {
  if (isWord(tokens[0], ...COMMANDS, ...RARER_COMMANDS) || tokens[0]?.text === '(') return null;
  return {
    hint: 'A statement starts with a word such as SELECT, CREATE or INSERT; put `--` before a line that is not SQL.',
    place: tokens.slice(0, 1),
    noticedLater: true,
  };
}

function expected(_: Scene, found: string, list: string): Advice | null {
  const words = Array.from(list.matchAll(/^ *"([^"]+)"/gm), ([, word = '']) => word);
  if (words.length > 0 && words.length <= MAX_EXPECTED && !list.includes('IDENTIFIER')) {
    return { hint: `Flink expects ${listOf(words, 'or')} here.` };
  }
  return found.startsWith('<EOF>')
    ? { hint: 'The statement ends here before it is complete.' }
    : null;
}

export const SYNTAX_DIAGNOSES: Diagnosis[] = [
  ...[
    extraComma,
    missingComma,
    missingSemicolon,
    misspeltKeyword,
    missingCommaInQuery,
    notAStatement,
    unpairedBracket,
    unclosedCase,
    clauseOutOfOrder,
  ].map((advise) => ({ when: PARSE_FAILED, advise })),
  { when: /Encountered "(.*)\nWas expecting.*\n([^]*)/, advise: expected },
];
