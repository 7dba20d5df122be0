import {
  bracketItems,
  closingIndex,
  dottedName,
  isName,
  isWord,
  nameOfPath,
  type Token,
  tokenValue,
} from '../sql';
import type { Scene } from './scene';

/** One INSERT, alone or within a statement set. */
export interface Insert {
  name: string;
  nameTokens: Token[];
  /** Empty where the INSERT lists none. */
  columns: string[];
  query: Token[];
}

export function readInserts({ tokens }: Scene): Insert[] {
  return tokens.flatMap((token, index) => {
    if (!isWord(token, 'INSERT') || !isWord(tokens[index + 1], 'INTO', 'OVERWRITE')) return [];
    const nameTokens = dottedName(tokens, index + 2);
    let start = index + 2 + nameTokens.length;
    const listed = tokens[start]?.text === '(' && isName(tokens[start + 1]);
    const columns = listed ? bracketItems(tokens, start).flat().map(tokenValue) : [];
    if (listed) start = closingIndex(tokens, start) + 1;
    const end = tokens.findIndex((each, after) => after >= start && each.text === ';');
    const query = tokens.slice(start, end < 0 ? undefined : end);
    return nameTokens.length > 0
      ? [{ name: nameOfPath(nameTokens), nameTokens, columns, query }]
      : [];
  });
}

/** The INSERT into the table that Flink's message names in full. */
export function insertInto(scene: Scene, path: string): Insert | undefined {
  const full = `.${path.replaceAll('`', '')}`;
  return readInserts(scene).find(({ name }) => full.endsWith(`.${name}`));
}
