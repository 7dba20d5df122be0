import { messagesByTable, withMessages, type Fiddle } from '@streamfiddle/core/fiddles';
import { tokenValue } from '../quoting';
import { tableName } from '../table-references';
import { codeTokens, isWord, matchesAt, type Token } from '../tokenize';
import { findSecrets, maskSecrets, type Secret } from './secrets';

/** What a link to a fiddle holds, and how that differs from the fiddle. */
export interface Publication {
  fiddle: Fiddle;
  /** Their places are in the original text. Empty if they were kept. */
  masked: Secret[];
  /** Tables that have data or messages, but that the script does not declare. */
  leftOut: string[];
}

/** A reserved word counts as a name: a script that Flink refuses for it is worth sharing whole. */
function pathAt(tokens: readonly Token[], start: number): string[] {
  const path: string[] = [];
  for (let index = start; ; index += 2) {
    const token = tokens[index];
    if (!token || token.kind === 'symbol') return path;
    path.push(token.text.startsWith('"') ? token.text.slice(1, -1) : tokenValue(token));
    if (tokens[index + 1]?.text !== '.' || path.length === 3) return path;
  }
}

function declaredPaths(tokens: readonly Token[]): string[][] {
  return tokens.flatMap((token, index) => {
    if (matchesAt(tokens, index, 'RENAME', 'TO')) return [pathAt(tokens, index + 2)];
    if (!isWord(token, 'TABLE')) return [];
    const start = index + (matchesAt(tokens, index + 1, 'IF', 'NOT', 'EXISTS') ? 4 : 1);
    const path = pathAt(tokens, start);
    const created =
      isWord(tokens[index - 1], 'CREATE', 'TEMPORARY', 'REPLACE') &&
      !isWord(tokens[index - 2], 'SHOW', 'DROP');
    return created || tokens[start + 2 * path.length - 1]?.text === '(' ? [path] : [];
  });
}

/** After a missing quote the lexer sees no more statements, so each is then read by itself. */
function readable(sql: string): Token[][] {
  const tokens = codeTokens(sql);
  const broken = tokens.some(
    ({ kind, text, unfinished }) => kind === 'string' && (unfinished ?? /\nCREATE\s/i.test(text)),
  );
  return broken ? sql.split(/^(?=[ \t]{0,40}CREATE\s)/im).map(codeTokens) : [tokens];
}

/** Tells whether the script declares the table that data of this name belongs to. */
function declares({ schema, query }: Fiddle): (name: string) => boolean {
  const parts = [...readable(schema), ...readable(query)];
  const names = new Set(parts.flatMap(declaredPaths).map(tableName));
  const changesDatabase = parts.some((tokens) => tokens.some((token) => isWord(token, 'USE')));
  return (name) =>
    names.has(name) ||
    (changesDatabase &&
      [...name.matchAll(/\./g)].slice(0, 2).some(({ index }) => names.has(name.slice(index + 1))));
}

/** Leaves the messages as they are: a link holds `publishFiddle`, which masks those too. */
export function publication(fiddle: Fiddle, { keepSecrets = false } = {}): Publication {
  const masked = keepSecrets ? [] : findSecrets(fiddle);
  const isDeclared = declares(fiddle);
  const data = Object.fromEntries(Object.entries(fiddle.data).filter(([name]) => isDeclared(name)));
  const messages = messagesByTable(fiddle).filter(([name]) => isDeclared(name));
  const leftOut = Object.keys({ ...fiddle.data, ...fiddle.messages }).filter(
    (name) => !isDeclared(name),
  );
  return {
    fiddle: withMessages({ ...maskSecrets(fiddle, masked), data }, messages),
    masked,
    leftOut,
  };
}
