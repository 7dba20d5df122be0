import { clauseItems, openingIndex, readSelect } from './clauses';
import { isName, tokenValue } from './quoting';
import { isWord, matchesAt, type Token } from './tokenize';

/** A table or view as a statement names it. */
export interface TableReference {
  /** Spelt as `Table.name` is: bare in the default database, otherwise `database.table`. */
  name: string;
  /** The parts of the name and the dots between them. */
  tokens: Token[];
  alias: string | null;
}

/** The dotted name that starts at `index`, dots included; empty if none does. */
export function dottedName(tokens: readonly Token[], index: number): Token[] {
  if (!isName(tokens[index])) return [];
  let last = index;
  while (tokens[last + 1]?.text === '.' && isName(tokens[last + 2])) last += 2;
  return tokens.slice(index, last + 1);
}

/** The name by which a run lists the table at this path of catalog, database and table. */
export function tableName(path: readonly string[]): string {
  if ((path.at(-3) ?? 'default_catalog') !== 'default_catalog') return path.slice(-3).join('.');
  return path.slice(path.at(-2) === 'default_database' ? -1 : -2).join('.');
}

export function nameOfPath(tokens: readonly Token[]): string {
  return tableName(tokens.filter((token) => token.text !== '.').map(tokenValue));
}

function readAlias(tokens: readonly Token[], afterName: number): string | null {
  let index = afterName;
  if (tokens[index]?.kind === 'hint') {
    do index++;
    while (index < tokens.length && tokens[index - 1]?.text !== '*/');
  }
  if (matchesAt(tokens, index, 'FOR', 'SYSTEM_TIME', 'AS', 'OF')) {
    index += 4 + dottedName(tokens, index + 4).length;
  }
  if (isWord(tokens[index], 'AS')) index++;
  const alias = tokens[index];
  return alias && isName(alias) ? tokenValue(alias) : null;
}

/** Whether the FROM at `index` is a query's, not that of EXTRACT, TRIM or IS DISTINCT FROM. */
function opensFromClause(tokens: readonly Token[], index: number): boolean {
  const call = tokens[openingIndex(tokens, index) - 1];
  return (
    !isWord(tokens[index - 1], 'DISTINCT') &&
    !isWord(call, 'EXTRACT', 'TRIM', 'SUBSTRING', 'OVERLAY', 'POSITION')
  );
}

/** Whether a table that is read can be named right after the token at `index`. */
export function precedesTable(tokens: readonly Token[], index: number): boolean {
  const token = tokens[index];
  if (isWord(token, 'FROM')) return opensFromClause(tokens, index);
  if (isWord(token, 'TABLE')) return index === 0 || tokens[index - 1]?.kind === 'symbol';
  return isWord(token, 'JOIN');
}

/** The tables that a statement reads, in the order of its text. */
export function tablesRead(tokens: readonly Token[]): TableReference[] {
  const starts = new Set<Token | undefined>();
  tokens.forEach((token, index) => {
    if (precedesTable(tokens, index)) starts.add(tokens[index + 1]);
    if (!isWord(token, 'SELECT')) return;
    for (const item of clauseItems(tokens, readSelect(tokens, index).FROM)) starts.add(item[0]);
  });
  return tokens.flatMap((token, index) => {
    const path = starts.has(token) ? dottedName(tokens, index) : [];
    const after = index + path.length;
    if (path.length === 0 || tokens[after]?.text === '(') return [];
    return [{ name: nameOfPath(path), tokens: path, alias: readAlias(tokens, after) }];
  });
}
