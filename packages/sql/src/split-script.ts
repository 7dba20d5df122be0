import { codeTokens, isWord, matchesAt, type Token } from './tokenize';

/** One statement of a script: the slice from its first token to its last, without the semicolon. */
export interface Statement {
  text: string;
  from: number;
  to: number;
}

/** The index of the first token inside a statement set that opens at `index`, if one does. */
function setBodyIndex(tokens: Token[], index: number, start: number): number | null {
  const opens =
    matchesAt(tokens, index, 'STATEMENT', 'SET', 'BEGIN') ||
    (index === start && matchesAt(tokens, index, 'BEGIN', 'STATEMENT', 'SET'));
  return opens ? index + 3 : null;
}

/** The index of the semicolon that ends the statement which begins at `start`. */
function statementEnd(tokens: Token[], start: number): number {
  let body: number | null = null;
  for (let index = start; index < tokens.length; index++) {
    if (body === null) {
      if (tokens[index]?.text === ';') return index;
      body = setBodyIndex(tokens, index, start);
    } else if (isWord(tokens[index], 'END')) {
      // The END of a CASE follows a value; only the set's own stands where a statement would.
      if (index === body || tokens[index - 1]?.text === ';') body = null;
    }
  }
  return tokens.length;
}

/**
 * Splits a script at the semicolons that Flink's lexer sees. A statement set is one statement in
 * either spelling, and an unfinished string or comment stays in one for Flink to report.
 */
export function splitScript(text: string): Statement[] {
  const tokens = codeTokens(text);
  const statements: Statement[] = [];
  for (let start = 0; start < tokens.length;) {
    const end = statementEnd(tokens, start);
    let last = end - 1;
    // A statement set that is never closed has kept its semicolons.
    while (last >= start && tokens[last]?.text === ';') last--;
    const from = tokens[start]?.from;
    const to = tokens[last]?.to;
    if (last >= start && from !== undefined && to !== undefined) {
      statements.push({ text: text.slice(from, to), from, to });
    }
    start = end + 1;
  }
  return statements;
}
