import { isWord, tokenValue, type Token } from '@streamfiddle/sql';
import type { JudgedStatement } from './script/script';

/** Keywords that read a clock or a random source with no brackets. */
const UNREPEATABLE_WORDS =
  'CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP LOCALTIME LOCALTIMESTAMP TABLESAMPLE'.split(' ');

/** Functions and hints that do so. With no bracket after it, such a name is only a column's. */
const UNREPEATABLE_CALLS =
  /^(RAND\w*|UUID\w*|NOW|PROCTIME\w*|LOCALTIME(STAMP)?|CURRENT_\w+|STATE_TTL|LOOKUP)$/;

/** Settings and options under which a result depends on how fast the job happens to run. */
const WALL_CLOCK_SETTINGS = /state[.-]ttl|idle-timeout|mini-batch/i;

function dependsOnChance(token: Token, index: number, tokens: readonly Token[]): boolean {
  const [next, afterNext] = [tokens[index + 1], tokens[index + 2]];
  // Flink has taken a spelling that is not read here, such as U&"R\0041ND" or {fn CURDATE()}.
  if (token.kind === 'invalid' || token.text === '{') return true;
  if (token.kind === 'string') return WALL_CLOCK_SETTINGS.test(tokenValue(token));
  if (isWord(token, ...UNREPEATABLE_WORDS)) return true;
  if (next?.text !== '(') return false;
  const name = tokenValue(token).toUpperCase();
  return name === 'UNIX_TIMESTAMP' ? afterNext?.text === ')' : UNREPEATABLE_CALLS.test(name);
}

/** Whether nothing in the text makes one run differ from the next. When in doubt, it says no. */
export function textRepeats(statements: readonly JudgedStatement[]): boolean {
  return !statements.some(
    ({ tokens, verdict }) =>
      WALL_CLOCK_SETTINGS.test(verdict.key ?? '') || tokens.some(dependsOnChance),
  );
}
