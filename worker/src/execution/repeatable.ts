import { isName, tokenValue, type Token } from '@streamfiddle/core/sql';
import type { Statement } from './script/statement';

/** Functions and hints that read a clock or a random source. A column of such a name only costs a rerun. */
const UNREPEATABLE_NAMES =
  /^(RAND|RAND_INTEGER|UUID\w*|NOW|PROCTIME\w*|LOCALTIME(STAMP)?|CURRENT_\w+|UNIX_TIMESTAMP|STATE_TTL|TABLESAMPLE|LOOKUP)$/;

/** Settings and options under which a result depends on how fast the job happens to run. */
const WALL_CLOCK_SETTINGS = /state[.-]ttl|idle-timeout|mini-batch/i;

function dependsOnChance(token: Token): boolean {
  if (isName(token)) return UNREPEATABLE_NAMES.test(tokenValue(token).toUpperCase());
  const spellsSetting = token.kind === 'string' || token.kind === 'setting';
  return spellsSetting && WALL_CLOCK_SETTINGS.test(tokenValue(token));
}

/** Whether nothing in the text makes one run differ from the next. When in doubt, it says no. */
export function textRepeats(statements: readonly Statement[]): boolean {
  return !statements.some(({ tokens }) => tokens.some(dependsOnChance));
}
