import type { Table } from '@streamfiddle/core/tables';
import { codeTokens, isWord, tokenValue, type Token } from '@streamfiddle/sql';

const VARYING_FUNCTIONS = [
  'CURRENT_DATE',
  'CURRENT_ROW_TIMESTAMP',
  'CURRENT_TIME',
  'CURRENT_TIMESTAMP',
  'LOCALTIME',
  'LOCALTIMESTAMP',
  'NOW',
  'PROCTIME',
  'RAND',
  'RAND_INTEGER',
  'STATE_TTL',
  'UUID',
];
const TIMED_SETTING = /state\.ttl|idle-timeout|mini-batch|early-fire|late-fire/;

function varies(tokens: Token[]): boolean {
  return tokens.some(
    (token, index) =>
      isWord(token, ...VARYING_FUNCTIONS) ||
      (isWord(token, 'UNIX_TIMESTAMP') && tokens[index + 2]?.text === ')'),
  );
}

/**
 * Whether a rule's output visibly depends on the clock or on chance, so that replaying its events
 * would not give it again. What this misses, such as a clock inside a view, shows in the replay.
 */
export function readsClock(schema: string, sql: string, tables: readonly Table[]): boolean {
  const tokens = codeTokens(sql);
  if ([...codeTokens(schema), ...tokens].some(({ text }) => TIMED_SETTING.test(text))) return true;
  const words = new Set(tokens.map(tokenValue));
  const selectsAll = tokens.some(
    ({ text }, index) => text === '*' && isWord(tokens[index - 1], 'SELECT'),
  );
  const computed = tables
    .filter(({ name }) => words.has(name))
    .flatMap(({ columns }) => columns)
    .filter(({ name, origin }) => origin === 'computed' && (selectsAll || words.has(name)));
  return varies(tokens) || computed.some(({ expression }) => varies(codeTokens(expression ?? '')));
}
