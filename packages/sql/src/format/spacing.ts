import { FUNCTIONS } from '../functions';
import { isWordIn, TYPE_WORDS, VALUE_WORDS } from '../keywords';
import { isReservedWord } from '../reserved-words';
import { type Token, tokenize } from '../tokenize';
import { firstLeaf, isNest, lastLeaf, type Node, spelling } from './outline';

const CALLED_KEYWORDS = ['CUBE', 'ROLLUP', 'TABLE'];
const BRACKETED_SOFT_KEYWORDS = ['FORMAT', 'KEY', 'SETS'];
const BEFORE_TABLE_NAME = ['EXISTS', 'INTO', 'OVERWRITE', 'TABLE', 'VIEW'];
/** Marks of other dialects and of templates, whose spacing is left as the author had it. */
const FOREIGN_MARK = /^[:{}?^|$]$/;

function isSign(node: Node, before: Node | undefined): boolean {
  if (!/^[-+]$/.test(spelling(node))) return false;
  if (!before || isNest(before)) return !before;
  const endsValue =
    isWordIn(before, VALUE_WORDS) || /^(SECOND|MINUTE|HOUR|DAY|MONTH|YEAR)$/.test(spelling(before));
  return (
    before.kind === 'symbol' ||
    (before.kind === 'word' && isReservedWord(before.text) && !endsValue)
  );
}

function hugsBracket(word: Token, before: Node | undefined, touching: boolean): boolean {
  const upper = word.text.toUpperCase();
  if (word.kind !== 'word' && word.kind !== 'quotedName') return false;
  if (BEFORE_TABLE_NAME.includes(spelling(before)) || BRACKETED_SOFT_KEYWORDS.includes(upper))
    return false;
  if (FUNCTIONS.has(upper) || TYPE_WORDS.has(upper) || CALLED_KEYWORDS.includes(upper)) return true;
  // Any other name is a function's or a table's, which the author's own spacing tells apart.
  return touching && !isReservedWord(upper);
}

function wantsSpace(left: Node, right: Node, before: Node | undefined): boolean {
  const [end, start] = [lastLeaf(left), firstLeaf(right)];
  const touching = end.to === start.from;
  if (/^[,;]$/.test(start.text)) return false;
  if (end.text === ',') return true;
  if (FOREIGN_MARK.test(end.text) || FOREIGN_MARK.test(start.text)) return !touching;
  if (isSign(left, before)) return false;
  // After a dot, a dollar sign would make the lexer read the three tokens as one.
  if (end.text === '.' || start.text === '.') return start.text.includes('$') && !touching;
  if (isNest(right) && /^[[<]$/.test(start.text)) return false;
  return start.text !== '(' || !hugsBracket(end, before, touching);
}

/** Whether a space goes between two neighbours on a line. `before` is the node ahead of both. */
export function spaceBetween(left: Node, right: Node, before: Node | undefined): boolean {
  if (wantsSpace(left, right, before)) return true;
  const [end, start] = [lastLeaf(left), firstLeaf(right)];
  if (end.to === start.from || /^[,;([]$/.test(start.text)) return false;
  const [first, second] = tokenize(end.text + start.text);
  return first?.text !== end.text || second?.text !== start.text;
}
