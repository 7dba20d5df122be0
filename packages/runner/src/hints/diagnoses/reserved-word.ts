import type { Flink } from '@streamfiddle/core/fiddles';
import { FLINKS } from '@streamfiddle/core/versions';
import {
  isName,
  isReservedWord,
  isWord,
  isWordIn,
  openingIndex,
  quoteIdentifier,
  type Token,
  TYPE_WORDS,
  VALUE_WORDS,
} from '@streamfiddle/sql';
import { replace } from '../edits';
import { type Advice, PARSE_FAILED, type Diagnosis } from '../diagnosis';
import type { Scene } from '../scene';

/** Keywords that can stand where a name can, and so are never taken for one. */
const NEVER_NAMES =
  'ALL AND AS BY CASE DISTINCT ELSE NOT ON OR SELECT SYSTEM_TIME THEN WHEN WHERE'.split(' ');
const BEFORE_OPERAND =
  'AND AS BETWEEN BY CASE DISTINCT ELSE FOR HAVING LIKE MEASURES NOT OF ON OR SELECT THEN WHEN WHERE'.split(
    ' ',
  );
const AFTER_OPERAND = (
  'AND AS ASC BETWEEN DEFINE DESC ELSE END FROM FULL GROUP HAVING IN INNER IS JOIN LEFT LIKE LIMIT ' +
  'MEASURES NOT ON ONE OR ORDER PATTERN RANGE RIGHT ROWS THEN UNION WHEN WHERE'
).split(' ');
const OPERATOR = /^(?:[-+*/%=<>,]|<=|>=|<>|!=|=>|\|\|)$/;
/** Calls whose first argument is a unit or a side, not a value. */
const TAKES_KEYWORD = ['EXTRACT', 'TIMESTAMPADD', 'TIMESTAMPDIFF', 'TRIM'];

function startsOperand(tokens: readonly Token[], index: number): boolean {
  const token = tokens[index];
  if (token?.kind !== 'symbol') return isWord(token, ...BEFORE_OPERAND);
  if (token.text !== '*') return OPERATOR.test(token.text) || /^[([]$/.test(token.text);
  return !/^(SELECT|DISTINCT|,|\.)$/i.test(tokens[index - 1]?.text ?? '');
}

function endsOperand(token: Token | undefined): boolean {
  if (!token) return true;
  return (
    OPERATOR.test(token.text) || /^[)[\];]$/.test(token.text) || isWord(token, ...AFTER_OPERAND)
  );
}

/** Whether the word begins a column or a field: `time TIMESTAMP(3)`. */
function definesColumn(tokens: readonly Token[], index: number): boolean {
  return (
    /^[(,<]$/.test(tokens[index - 1]?.text ?? '') &&
    isWordIn(tokens[index + 1], TYPE_WORDS) &&
    tokens[index + 2]?.kind !== 'string' &&
    !isWord(tokens[index], 'INTERVAL', 'TABLE', ...NEVER_NAMES)
  );
}

function namesTable(tokens: readonly Token[], index: number): boolean {
  const [previous, token, next] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  const common = isWord(next, 'AS') && tokens[index + 2]?.text === '(';
  if (common && (isWord(previous, 'WITH') || previous?.text === ',')) return true;
  if (isWord(previous, 'EXISTS', 'INTO', 'TABLE', 'VIEW')) return !isWord(token, 'TABLE');
  return (
    isWord(previous, 'FROM', 'JOIN') &&
    (endsOperand(next) || isName(next)) &&
    !isWord(token, 'FROM', 'GROUP', 'JOIN', 'LATERAL', 'LIMIT', 'TABLE')
  );
}

function isTypeOrUnit(tokens: readonly Token[], index: number): boolean {
  const open = openingIndex(tokens, index);
  const call = tokens[open - 1];
  if (open === index - 1 && isWord(call, ...TAKES_KEYWORD)) return true;
  if (isWord(tokens[index - 1], 'AS') && isWord(call, 'CAST', 'TRY_CAST')) return true;
  const inAngles = tokens[index - 1]?.text === '<' || /^[<>]$/.test(tokens[index + 1]?.text ?? '');
  return isWordIn(tokens[index], TYPE_WORDS) && inAngles && isWord(tokens[0], 'CREATE');
}

/** Whether a reserved word stands where only a name makes sense. */
function usedAsName(tokens: readonly Token[], index: number, flink: Flink | undefined): boolean {
  const [previous, token, next] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  if (token?.kind !== 'word' || !isReservedWord(token.text, flink)) return false;
  const dotted =
    (previous?.text === '.' && previous.to === token.from) ||
    (next?.text === '.' && next.from === token.to);
  const inPattern =
    isWord(tokens[openingIndex(tokens, index) - 1], 'PATTERN') || isWord(previous, 'DEFINE');
  if (dotted || inPattern || definesColumn(tokens, index)) return true;
  if (isWord(token, 'ARRAY', 'MULTISET') && next?.text === '[') return false;
  if (isWordIn(token, VALUE_WORDS) || isWord(token, ...NEVER_NAMES)) return false;
  if (namesTable(tokens, index)) return true;
  return startsOperand(tokens, index - 1) && endsOperand(next) && !isTypeOrUnit(tokens, index);
}

/** An alias with no AS, as in `COUNT(*) count`, which only the parser's halt gives away. */
function isBareAlias({ tokens, at, fiddle }: Scene): boolean {
  const [previous, token, next] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  return (
    token?.kind === 'word' &&
    isReservedWord(token.text, fiddle.flink) &&
    !isWord(token, 'END', 'FROM') &&
    !isWord(tokens[0], 'CREATE') &&
    (previous?.text === ')' || isName(previous)) &&
    (next?.text === ',' || isWord(next, 'FROM'))
  );
}

function reservedWord(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  const { flink } = scene.fiddle;
  // The parser looks ahead, so it may point a little before the word.
  const found = [at, at + 1, at - 1, at + 2].find((index) => usedAsName(tokens, index, flink));
  const word = tokens[found ?? (isBareAlias(scene) ? at : -1)];
  if (!word) return null;
  const words = new Set([word.text]);
  for (const declaration of scene.declarations) {
    declaration.tokens.forEach((token, index) => {
      if (definesColumn(declaration.tokens, index)) words.add(token.text);
    });
  }
  const edits = scene.script.flatMap((statement) =>
    statement.tokens
      .filter(
        (token, index) =>
          (statement.panel === scene.panel && token.from === word.from) ||
          (words.has(token.text) && usedAsName(statement.tokens, index, flink)),
      )
      .map((token) => replace(statement, [token], quoteIdentifier(token.text))),
  );
  const quoted = quoteIdentifier(word.text);
  const others = edits.some(({ insert }) => insert !== quoted);
  const freeIn = FLINKS.find((other) => !isReservedWord(word.text, other));
  const aside = freeIn ? ` Flink ${freeIn} does not reserve it.` : '';
  return {
    hint: `${quoted} is a reserved word, so as a name it must stand between backticks.${aside}`,
    place: [word],
    fix: { label: others ? 'Quote the reserved words' : `Change to ${quoted}`, edits },
  };
}

export const RESERVED_WORD_DIAGNOSES: Diagnosis[] = [{ when: PARSE_FAILED, advise: reservedWord }];
