import {
  endsValue,
  FUNCTIONS,
  isName,
  isWord,
  isWordIn,
  openingIndex,
  type Token,
  TYPE_WORDS,
} from '@streamfiddle/sql';

function isCalled(token: Token | undefined): boolean {
  return isName(token) || FUNCTIONS.has(token?.text.toUpperCase() ?? '') || isWord(token, 'CAST');
}

/** The index at which the name, literal, call or bracket that ends at `last` begins; else -1. */
function operandStart(tokens: readonly Token[], last: number): number {
  const token = tokens[last];
  if (token?.text === ']') {
    const open = openingIndex(tokens, last);
    return open > 0 ? operandStart(tokens, open - 1) : -1;
  }
  if (token?.text === ')') {
    const open = openingIndex(tokens, last);
    const before = tokens[open - 1];
    if (isWord(before, 'OVER', 'FILTER', 'GROUP')) return -1;
    return isCalled(before) ? open - 1 : open;
  }
  if (!endsValue(token) || isWord(token, 'END') || token?.kind === 'invalid') return -1;
  const before = tokens[last - 1];
  if (before?.text === '.') return operandStart(tokens, last - 2);
  if (token?.kind === 'string' && isWordIn(before, TYPE_WORDS)) return last - 1;
  return endsValue(before) || isWord(before, 'INTERVAL', 'OVER') ? -1 : last;
}

/** The one value, with no operator outside brackets, that ends at `last`. Empty if not sure. */
export function operandEndingAt(tokens: readonly Token[], last: number): Token[] {
  const first = operandStart(tokens, last);
  return first < 0 ? [] : tokens.slice(first, last + 1);
}

/** Whether the expression means the same beside any operator, with no brackets around it. */
export function isOperand(expression: readonly Token[]): boolean {
  return operandStart(expression, expression.length - 1) === 0;
}
