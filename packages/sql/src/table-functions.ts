import { applyEdits, type TextEdit } from './text-edits';
import { closingIndex, codeTokens, isWord, type Token } from './tokenize';

/** The calls of table functions, such as TUMBLE(TABLE t, …), that stand in FROM without TABLE(…). */
export function bareTableFunctions(tokens: readonly Token[]): Token[][] {
  return tokens.flatMap((token, at) => {
    const before = tokens[at - 1];
    const isCall =
      isWord(token, 'TUMBLE', 'HOP', 'CUMULATE', 'SESSION') && tokens[at + 1]?.text === '(';
    const inFrom = isWord(before, 'FROM', 'JOIN') || before?.text === ',';
    const call = isCall && inFrom ? tokens.slice(at, closingIndex(tokens, at + 1) + 1) : [];
    // After a comma it may also be one of GROUP BY's older windows, which has no descriptor.
    const isWhole = call.at(-1)?.text === ')' && call.some((part) => isWord(part, 'DESCRIPTOR'));
    return isWhole ? [call] : [];
  });
}

/** These edits give them the form that every version of Flink reads. */
export function wrapTableFunctions(tokens: readonly Token[]): TextEdit[] {
  const insert = (at = 0, text: string): TextEdit => ({ from: at, to: at, insert: text });
  return bareTableFunctions(tokens)
    .flatMap((call) => [insert(call[0]?.from, 'TABLE('), insert(call.at(-1)?.to, ')')])
    .sort((a, b) => a.from - b.from);
}

export function withWrappedTableFunctions(sql: string): string {
  return applyEdits(sql, wrapTableFunctions(codeTokens(sql)));
}
