import { FLINKS } from '@streamfiddle/core/versions';
import { isReservedWord } from './reserved-words';
import { isPlainWord, type Token } from './tokenize';

/** Always in backticks. Flink has no spelling for an empty name or one with a line break. */
export function quoteIdentifier(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** In backticks only where some version of Flink needs them: for SQL that people will read. */
export function writeIdentifier(name: string): string {
  // After a dot, Flink's lexer takes a word with a dollar sign for a collation.
  const reserved = FLINKS.some((flink) => isReservedWord(name, flink));
  const plain = isPlainWord(name) && !reserved && !name.includes('$');
  return plain ? name : quoteIdentifier(name);
}

export function quoteString(value: string): string {
  return `'${value.replaceAll("'", "''")}'`;
}

const C_ESCAPE = /''|\\(?:u([\da-f]{4})|U([\da-f]{8})|x([\da-f]{1,2})|([0-7]{1,3})|([^]))/gi;
const C_CONTROLS: Readonly<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};
const MAX_CODE_POINT = 0x10ffff;

function decodeCEscapes(body: string): string {
  return body.replace(C_ESCAPE, (escape, ...groups: (string | undefined)[]) => {
    const [short, long, byte, octal, character = "'"] = groups;
    const hex = short ?? long ?? byte;
    if (hex === undefined && octal === undefined) return C_CONTROLS[character] ?? character;
    const code = hex === undefined ? parseInt(octal ?? '', 8) : parseInt(hex, 16);
    return code <= MAX_CODE_POINT ? String.fromCodePoint(code) : escape;
  });
}

function decodeUnicodeEscapes(body: string): string {
  return body.replace(/\\(?:\\|([\da-f]{4}))/gi, (_, hex: string | undefined) =>
    hex === undefined ? '\\' : String.fromCharCode(parseInt(hex, 16)),
  );
}

/** What a name or string stands for, without quotes or escapes. Any other token gives its text. */
export function tokenValue({ kind, text, unfinished }: Token): string {
  const end = unfinished ? text.length : -1;
  if (kind === 'quotedName') return text.slice(1, end).replaceAll('``', '`');
  if (kind !== 'string') return text;
  const quote = text.indexOf("'");
  const prefix = text.slice(0, quote).toUpperCase();
  const body = text.slice(quote + 1, end);
  if (prefix === 'E') return decodeCEscapes(body);
  const value = body.replaceAll("''", "'");
  return prefix === 'U&' ? decodeUnicodeEscapes(value) : value;
}

/** Whether the token can name a table or column. */
export function isName(token: Token | undefined): boolean {
  return token?.kind === 'quotedName' || (token?.kind === 'word' && !isReservedWord(token.text));
}
