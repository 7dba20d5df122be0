import type { Mode } from '@streamfiddle/core/fiddles';
import { quoteString, tokenValue } from './quoting';
import type { TextEdit } from './text-edits';
import { codeTokens, isWord } from './tokenize';

/** The edits after which every SET of the runtime mode names this one. Such a SET beats the fiddle's mode. */
export function setModeEdits(script: string, mode: Mode): TextEdit[] {
  const tokens = codeTokens(script);
  return tokens.flatMap((command, index) => {
    const [key, , value] = tokens.slice(index + 1, index + 4);
    const starts = index === 0 || tokens[index - 1]?.text === ';';
    if (!starts || !isWord(command, 'SET') || !key || !value) return [];
    if (tokenValue(key) !== 'execution.runtime-mode') return [];
    const insert = value.kind === 'string' ? quoteString(mode) : mode;
    return [{ from: value.from, to: value.to, insert }];
  });
}
