import {
  closingIndex,
  codeTokens,
  isWord,
  splitScript,
  tokenValue,
  type Statement,
  type Token,
} from '@streamfiddle/sql';

const DECLARING = ['CREATE', 'DROP', 'ALTER', 'REPLACE', 'USE', 'SET', 'RESET'];

export interface CallStatement extends Statement {
  /** Their offsets are in `text`. */
  tokens: Token[];
  /** A query is whatever leaves the session as it was. */
  kind: 'declaration' | 'write' | 'query';
}

/** The index of the AS in a CREATE TABLE ... AS, or -1 for any other statement. */
export function queryKeyword(tokens: Token[]): number {
  const object = tokens.find((token) => !isWord(token, 'CREATE', 'OR', 'REPLACE', 'TEMPORARY'));
  if (!isWord(tokens[0], 'CREATE', 'REPLACE') || !isWord(object, 'TABLE')) return -1;
  for (let index = 0; index < tokens.length; index++) {
    if (isWord(tokens[index], 'AS')) return index;
    if (tokens[index]?.text === '(') index = closingIndex(tokens, index);
  }
  return -1;
}

export function countInserts(tokens: Token[]): number {
  return tokens.filter(
    (token, index) =>
      isWord(token, 'INSERT', 'UPSERT') && isWord(tokens[index + 1], 'INTO', 'OVERWRITE'),
  ).length;
}

export function kindOf(tokens: Token[]): CallStatement['kind'] {
  const [first] = tokens;
  if (isWord(first, 'EXPLAIN')) return 'query';
  if (countInserts(tokens) > 0 || queryKeyword(tokens) >= 0) return 'write';
  // A bare SET only lists the settings.
  const lists = isWord(first, 'SET') && tokens.length === 1;
  return isWord(first, ...DECLARING) && !lists ? 'declaration' : 'query';
}

export function readCall(sql: string): CallStatement[] {
  return splitScript(sql).map((statement) => {
    const tokens = codeTokens(statement.text);
    return { ...statement, tokens, kind: kindOf(tokens) };
  });
}

/** What a SET or RESET does. A null key is every key, and a null value is the default. */
export function readSetting(tokens: Token[]): { key: string | null; value: string | null } | null {
  const [command, key, , value] = tokens;
  if (!isWord(command, 'RESET') && !(isWord(command, 'SET') && key)) return null;
  return { key: key ? tokenValue(key) : null, value: value ? tokenValue(value) : null };
}
