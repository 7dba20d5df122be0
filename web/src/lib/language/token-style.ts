import {
  isReservedWord,
  isWord,
  isWordIn,
  SOFT_KEYWORDS,
  type Token,
  TYPE_WORDS,
} from '@streamfiddle/sql';

export type TokenStyle =
  | 'keyword'
  | 'type'
  | 'function'
  | 'boolean'
  | 'null'
  | 'name'
  | 'quotedName'
  | 'string'
  | 'number'
  | 'operator'
  | 'punctuation'
  | 'comment'
  | 'hint'
  | 'invalid';

/** Names keep the colour of the text. */
export const TOKEN_COLOURS: Partial<Record<TokenStyle, string>> = {
  keyword: 'var(--syntax-keyword)',
  type: 'var(--syntax-type)',
  function: 'var(--syntax-function)',
  hint: 'var(--syntax-function)',
  string: 'var(--syntax-string)',
  number: 'var(--syntax-number)',
  boolean: 'var(--syntax-number)',
  null: 'var(--syntax-number)',
  comment: 'var(--syntax-comment)',
  operator: 'var(--text-muted)',
  punctuation: 'var(--text-muted)',
  invalid: 'var(--danger)',
};

/** Keywords that a bracket may follow with no space, and that are still no function. */
const BRACKETED_KEYWORDS = 'AND AS EXISTS FROM IN KEY NOT ON OR OVER TABLE VALUES WITH'.split(' ');
const BEFORE_TABLE_NAME = ['EXISTS', 'INTO', 'OVERWRITE', 'TABLE', 'VIEW'];

function wordStyle(word: Token, previous: Token | undefined, next: Token | undefined): TokenStyle {
  if (isWord(word, 'TRUE', 'FALSE')) return 'boolean';
  if (isWord(word, 'NULL')) return 'null';
  const called = next?.text === '(' && next.from === word.to;
  const countsRows = isWord(word, 'ROW') && isWord(previous, 'CURRENT', 'ONE', 'LAST', 'NEXT');
  if (isWordIn(word, TYPE_WORDS) && !countsRows) return 'type';
  if (called && !isWord(word, ...BRACKETED_KEYWORDS) && !isWord(previous, ...BEFORE_TABLE_NAME)) {
    return 'function';
  }
  if (isReservedWord(word.text)) return 'keyword';
  // In lower case, a word that Flink also takes as a name most likely is one.
  const shouted = word.text === word.text.toUpperCase();
  return isWordIn(word, SOFT_KEYWORDS) && (shouted || isWord(word, 'ASC', 'DESC'))
    ? 'keyword'
    : 'name';
}

/** How the token at `index` is shown. */
export function tokenStyle(token: Token, index: number, tokens: readonly Token[]): TokenStyle {
  if (token.kind === 'word') return wordStyle(token, tokens[index - 1], tokens[index + 1]);
  if (token.kind === 'symbol') return /[()[\]{},.;]/.test(token.text) ? 'punctuation' : 'operator';
  return token.kind === 'setting' ? 'string' : token.kind;
}
