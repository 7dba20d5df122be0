import { tokenize } from '@streamfiddle/sql';
import { describe, expect, it } from 'vitest';
import { tokenStyle } from './token-style';

function styles(sql: string) {
  const found: Record<string, string[]> = {};
  tokenize(sql).forEach((token, index, tokens) => {
    (found[tokenStyle(token, index, tokens)] ??= []).push(token.text);
  });
  return found;
}

describe('tokenStyle', () => {
  it('tells keywords, functions, types and names apart', () => {
    expect(
      styles('INSERT INTO t(key) SELECT COUNT(*), CAST(NULL AS INT) ORDER BY last desc'),
    ).toMatchObject({
      keyword: ['INSERT', 'INTO', 'SELECT', 'AS', 'ORDER', 'BY', 'desc'],
      function: ['COUNT', 'CAST'],
      type: ['INT'],
      name: ['t', 'key', 'last'],
    });
  });

  it('ends strings and comments where Flink does', () => {
    expect(styles("'a\\' /* b /* c */ `d` // e\n\"f\" 'open\nend")).toEqual({
      string: ["'a\\'", "'open\nend"],
      comment: ['/* b /* c */', '// e'],
      quotedName: ['`d`'],
      invalid: ['"f"'],
    });
  });
});
