import type { Fiddle } from '@streamfiddle/core/fiddles';
import { connectorTraits } from '@streamfiddle/core/tables';
import { codeTokens, isWord, tokenValue } from '@streamfiddle/sql';

/** The names of the tables that a fiddle declares on topics, in text that may not parse yet. */
export function topicTables({ schema, query }: Pick<Fiddle, 'schema' | 'query'>): string[] {
  const names: string[] = [];
  // This runs at each key press, so text that cannot match is not read.
  for (const text of [schema, query].filter((panel) => /connector/.test(panel))) {
    const tokens = codeTokens(text);
    const values = tokens.map((token) => (token.kind === 'string' ? tokenValue(token) : null));
    let table = '';
    for (const [index, token] of tokens.entries()) {
      if (isWord(token, 'TABLE', 'EXISTS')) table = tokens[index + 1]?.text ?? '';
      if (
        values[index] === 'connector' &&
        connectorTraits(values[index + 2] ?? null).storage === 'topic'
      ) {
        names.push(table);
      }
    }
  }
  return names;
}

/** Whether the pace of watermarks may matter to the script. */
export function mentionsWatermark({ schema, query }: Pick<Fiddle, 'schema' | 'query'>): boolean {
  return /watermark/i.test(schema + query);
}

const CLOCK_WORDS =
  /[._]ttl\b|proctime|idle-timeout|mini-batch|\b(current_(row_)?(date|time)|localtime|now\s*\(|unix_timestamp\s*\(\s*\))/i;

/** Whether the script may go by processing time. Only the offer of another clock rests on it. */
export function mentionsClock({ schema, query }: Pick<Fiddle, 'schema' | 'query'>): boolean {
  return CLOCK_WORDS.test(`${schema}\n${query}`);
}
