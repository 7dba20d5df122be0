import { bracketItems } from './clauses';
import { isName, tokenValue } from './quoting';
import { dottedName, nameOfPath } from './table-references';
import { isWord, matchesAt, type Token } from './tokenize';

export interface DeclaredOption {
  key: Token;
  value: Token;
}

/** A CREATE TABLE or CREATE VIEW as it is written, for edits to its text. */
export interface Declaration {
  kind: 'table' | 'view';
  name: string;
  nameTokens: Token[];
  /** The whole statement. */
  tokens: Token[];
  /** The columns, watermark and constraints between the brackets. */
  elements: Token[][];
  options: Map<string, DeclaredOption>;
}

function readOptions(tokens: readonly Token[]): Map<string, DeclaredOption> {
  const keyword = tokens.findIndex((_, index) => matchesAt(tokens, index, 'WITH', '('));
  const options = new Map<string, DeclaredOption>();
  for (const [key, , value] of keyword < 0 ? [] : bracketItems(tokens, keyword + 1)) {
    if (key && value) options.set(tokenValue(key), { key, value });
  }
  return options;
}

/** Reads one statement's tokens, if they declare a table or a view. */
export function readDeclaration(tokens: Token[]): Declaration | null {
  if (!isWord(tokens[0], 'CREATE')) return null;
  const keyword = tokens.slice(0, 5).findIndex((token) => isWord(token, 'TABLE', 'VIEW'));
  const start = keyword + (matchesAt(tokens, keyword + 1, 'IF', 'NOT', 'EXISTS') ? 4 : 1);
  const nameTokens = dottedName(tokens, start);
  if (keyword < 0 || nameTokens.length === 0) return null;
  const open = start + nameTokens.length;
  return {
    kind: isWord(tokens[keyword], 'VIEW') ? 'view' : 'table',
    name: nameOfPath(nameTokens),
    nameTokens,
    tokens,
    elements: tokens[open]?.text === '(' ? bracketItems(tokens, open) : [],
    options: readOptions(tokens),
  };
}

/** The tokens that define the column, from its name on. */
export function columnElement({ elements }: Declaration, name: string): Token[] | undefined {
  return elements.find(([first]) => first !== undefined && tokenValue(first) === name);
}

export function declaredColumnNames({ elements }: Declaration): string[] {
  return elements.flatMap(([first]) => (first && isName(first) ? [tokenValue(first)] : []));
}

export function optionValue({ options }: Declaration, key: string): string | undefined {
  const option = options.get(key);
  return option && tokenValue(option.value);
}
