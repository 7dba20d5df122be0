import type { Fiddle } from '@streamfiddle/core/fiddles';
import { codeTokens, isWord, tokenValue } from '@streamfiddle/sql';

const TOPIC_CONNECTOR = /^(upsert-kafka|kafka|confluent)$/i;

/** The names of the tables that a fiddle declares on Kafka topics. */
export function topicTables({ schema, query }: Pick<Fiddle, 'schema' | 'query'>): string[] {
  const names: string[] = [];
  // This runs at each key press, so text that cannot match is not read.
  for (const text of [schema, query].filter((panel) => /kafka|confluent/i.test(panel))) {
    const tokens = codeTokens(text);
    const values = tokens.map((token) => (token.kind === 'string' ? tokenValue(token) : null));
    let table = '';
    for (const [index, token] of tokens.entries()) {
      if (isWord(token, 'TABLE', 'EXISTS')) table = tokens[index + 1]?.text ?? '';
      if (values[index] === 'connector' && TOPIC_CONNECTOR.test(values[index + 2] ?? '')) {
        names.push(table);
      }
    }
  }
  return names;
}
