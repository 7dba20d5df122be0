import type { Panel } from '@streamfiddle/core/fiddles';
import type { Column } from '@streamfiddle/core/tables';
import {
  bracketItems,
  closingIndex,
  dottedName,
  isName,
  isWord,
  nameOfPath,
  openingIndex,
  readSelect,
  selectItems,
  type Token,
  tokenValue,
} from '@streamfiddle/sql';
import { type PanelStatement, type Scene, tableNamed } from './scene';

/** One INSERT, alone or within a statement set. */
export interface Insert {
  panel: Panel;
  name: string;
  nameTokens: Token[];
  /** Empty where the INSERT lists none. */
  columns: string[];
  query: Token[];
}

export function readInserts({ panel, tokens }: PanelStatement): Insert[] {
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
      ? [{ panel, name: nameOfPath(nameTokens), nameTokens, columns, query }]
      : [];
  });
}

/** The INSERT into the table that Flink's message names in full. */
export function insertInto(scene: Scene, path: string): Insert | undefined {
  const full = `.${path.replaceAll('`', '')}`;
  return readInserts(scene).find(({ name }) => full.endsWith(`.${name}`));
}

/** The expressions that fill each column: one list for a SELECT, one for each row of VALUES. */
export function writtenRows(query: readonly Token[]): Token[][][] {
  const outermost = (index: number): boolean => openingIndex(query, index) < 0;
  if (isWord(query[0], 'VALUES')) {
    return query.flatMap((token, index) =>
      token.text === '(' && /^(VALUES|,|ROW)$/i.test(query[index - 1]?.text ?? '')
        ? [bracketItems(query, index)].filter(() => outermost(index))
        : [],
    );
  }
  return query.flatMap((token, index) =>
    isWord(token, 'SELECT') && outermost(index)
      ? [selectItems(query, readSelect(query, index)).map(({ expression }) => expression)]
      : [],
  );
}

export function targetColumns(scene: Scene, { name, columns }: Insert): Column[] {
  const stored =
    tableNamed(scene, name)?.columns.filter(({ origin }) => origin !== 'computed') ?? [];
  return columns.length > 0
    ? columns.flatMap((each) => stored.filter((column) => column.name === each))
    : stored;
}
