import { bracketItems, readSelect, selectItems } from './clauses';
import { isName } from './quoting';
import { isWord, type Token } from './tokenize';

/** The names in `AS t (a, b)` or `WITH t (a, b) AS`, where `index` is that of `t`. */
function listedColumns(tokens: readonly Token[], index: number): Token[] {
  if (tokens[index + 1]?.text !== '(' || !isName(tokens[index])) return [];
  const before = tokens[index - 1];
  if (before?.text !== ')' && !isWord(before, 'AS', 'WITH')) return [];
  const items = bracketItems(tokens, index + 1);
  return items.every((item) => item.length === 1 && isName(item[0])) ? items.flat() : [];
}

/** The names that a statement gives to columns and tables, with AS or without. */
export function givenAliases(tokens: readonly Token[]): Token[] {
  const aliases = tokens.flatMap((token, index) => {
    if (isWord(token, 'SELECT')) {
      return selectItems(tokens, readSelect(tokens, index)).flatMap(({ alias }) => alias ?? []);
    }
    const named = isName(token) && isWord(tokens[index - 1], 'AS');
    return [...(named ? [token] : []), ...listedColumns(tokens, index)];
  });
  return [...new Set(aliases)];
}
