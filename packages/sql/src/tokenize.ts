export type TokenKind =
  /** A keyword or a name without backticks. */
  | 'word'
  /** A name in backticks. */
  | 'quotedName'
  /** A character or binary literal, with its prefix (`E`, `U&`, `N`, `X`, `_UTF8`). */
  | 'string'
  | 'number'
  /** An operator or a punctuation mark. */
  | 'symbol'
  /** The mark that opens or closes a hint. What lies between is ordinary tokens. */
  | 'hint'
  | 'comment'
  /** An unquoted key or value of SET or RESET, which Flink matches ahead of its lexer. */
  | 'setting'
  /** What no statement may hold: text in double quotes, or a stray character. */
  | 'invalid';

export interface Token {
  kind: TokenKind;
  from: number;
  to: number;
  text: string;
  /** A string or comment that runs to the end of the text, or a name to the end of its line. */
  unfinished?: true;
}

const LETTER =
  '$A-Z_a-z\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u1fff\\u3040-\\u318f\\u3300-\\u337f' +
  '\\u3400-\\u3d2d\\u4e00-\\u9fff\\uf900-\\ufaff';
const WORD = `[${LETTER}][${LETTER}0-9]*`;
const WHOLE_WORD = new RegExp(`^${WORD}$`);
const STRING_PREFIX = '(?:[NX]|U&|_[A-Z0-9][\\w:.-]{0,40})?';

type Lexeme = readonly [kind: TokenKind, pattern: string, unfinished?: true];

/** Ordered so that the first lexeme to match is also the longest, as in Flink's lexer. */
const LEXEMES: readonly Lexeme[] = [
  ['comment', '(?:--|//)[^\\n\\r]*'],
  ['hint', '/\\*\\+|\\*/'],
  // A comment that opens with two stars takes one more character before it looks for its end.
  ['comment', '/\\*(?:\\*[^/]|(?!\\*[^/]))[^]*?\\*/'],
  ['comment', '/\\*[^]*', true],
  ['string', "E'[^'\\\\]*(?:(?:\\\\[^]|'')[^'\\\\]*)*'(?!')"],
  ['string', `${STRING_PREFIX}'[^']*(?:''[^']*)*'(?!')`],
  ['string', `${STRING_PREFIX}'[^]*`, true],
  ['word', WORD],
  ['quotedName', '`(?:[^`\\n\\r]|``)+`'],
  ['invalid', '``'],
  ['quotedName', '`[^\\n\\r]*', true],
  ['number', '(?:\\d+\\.?\\d*|\\.\\d+)(?:E[+-]?\\d+)?'],
  ['symbol', '<=|>=|<>|!=|\\|\\||=>|\\.\\.|[(){}[\\];.,=><?:+\\-*/%|^]'],
  [
    'invalid',
    '"[^"\\n\\r]*(?:""[^"\\n\\r]*)*"|[\\ud800-\\udbff][\\udc00-\\udfff]|[^ \\t\\n\\r\\f]',
  ],
];

const TOKEN = LEXEMES.map(([, pattern]) => `(${pattern})`).join('|');
const SET_OPERANDS = /^(\s+)([A-Z][\w.-]*)(\s*)=(\s*)([^;\s'][^;\s]*)?/i;
const RESET_OPERAND = /^(\s+)([A-Z][\w.-]*)/i;

/** The tokens of `SET key=value` or `RESET key` that follow the command word. */
function settingTokens(text: string, command: Token): Token[] {
  const name = command.text.toUpperCase();
  if (name !== 'SET' && name !== 'RESET') return [];
  const match = (name === 'SET' ? SET_OPERANDS : RESET_OPERAND).exec(text.slice(command.to));
  if (!match) return [];
  const [, beforeKey = '', key, beforeSign = '', beforeValue = '', value] = match;
  const tokens: Token[] = [];
  const add = (kind: TokenKind, gap: string, part: string | undefined): void => {
    const from = (tokens.at(-1) ?? command).to + gap.length;
    if (part) tokens.push({ kind, from, to: from + part.length, text: part });
  };
  add('setting', beforeKey, key);
  if (name === 'SET') add('symbol', beforeSign, '=');
  add('setting', beforeValue, value);
  return tokens;
}

/** Every token of the text, comments included. Only white space lies between them. */
export function tokenize(text: string): Token[] {
  const pattern = new RegExp(TOKEN, 'gi');
  const tokens: Token[] = [];
  let atStatementStart = true;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    let lexeme = 0;
    while (match[lexeme + 1] === undefined) lexeme++;
    const [kind, , unfinished] = LEXEMES[lexeme] as Lexeme;
    const token: Token = { kind, from: match.index, to: pattern.lastIndex, text: match[0] };
    if (unfinished) token.unfinished = true;
    tokens.push(token);
    if (atStatementStart && kind === 'word') {
      tokens.push(...settingTokens(text, token));
      pattern.lastIndex = (tokens.at(-1) ?? token).to;
    }
    if (kind !== 'comment') atStatementStart = token.text === ';';
  }
  return tokens;
}

/** The tokens that Flink's parser sees: all but the finished comments. */
export function codeTokens(text: string): Token[] {
  return tokenize(text).filter((token) => token.kind !== 'comment' || token.unfinished);
}

/** Whether the lexer reads the whole text as one word. */
export function isPlainWord(text: string): boolean {
  return WHOLE_WORD.test(text);
}

/** Whether the token is one of these keywords, given in upper case. */
export function isWord(token: Token | undefined, ...words: string[]): boolean {
  return token?.kind === 'word' && words.includes(token.text.toUpperCase());
}

/** Whether these keywords or symbols, given in upper case, follow one another from `index`. */
export function matchesAt(tokens: readonly Token[], index: number, ...texts: string[]): boolean {
  return texts.every((text, offset) => tokens[index + offset]?.text.toUpperCase() === text);
}

/** The index of the bracket that closes the one at `open`; `tokens.length` if none does. */
export function closingIndex(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    const text = tokens[index]?.text;
    if (text === '(' || text === '[') depth++;
    else if ((text === ')' || text === ']') && --depth === 0) return index;
  }
  return tokens.length;
}
