import type { TextEdit } from './text-edits';
import { closingIndex, isWord, type Token } from './tokenize';

/** The calls of table functions, such as TUMBLE(TABLE t, …), that stand in FROM without TABLE(…). */
export function bareTableFunctions(tokens: readonly Token[]): Token[][] {
  return tokens.flatMap((token, at) => {
    const before = tokens[at - 1];
    const isCall = isWord(token, 'TUMBLE', 'HOP', 'CUMULATE', 'SESSION') && tokens[at + 1]?.text === '(';
    const takesTable = isWord(tokens[at + 2], 'TABLE') || tokens[at + 3]?.text === '=>';
    const inFrom = isWord(before, 'FROM', 'JOIN') || before?.text === ',';
    const close = isCall && takesTable && inFrom ? closingIndex(tokens, at + 1) : -1;
    return tokens[close]?.text === ')' ? [tokens.slice(at, close + 1)] : [];
  });
}

/** Gives them the form that every version of Flink reads. */
export function wrapTableFunctions(tokens: readonly Token[]): TextEdit[] {
  const insert = (at = 0, text: string): TextEdit => ({ from: at, to: at, insert: text });
  return bareTableFunctions(tokens)
    .flatMap((call) => [insert(call[0]?.from, 'TABLE('), insert(call.at(-1)?.to, ')')])
    .sort((a, b) => a.from - b.from);
}
