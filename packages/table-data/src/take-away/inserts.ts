import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Column } from '@streamfiddle/core/tables';
import { named, type StatementFacts } from '@streamfiddle/core/validation';
import {
  bracketItems,
  closingIndex,
  codeTokens,
  isWord,
  matchesAt,
  splitList,
} from '@streamfiddle/sql';
import { tokenValue, writeIdentifier, type Token } from '@streamfiddle/sql';
import { cast } from './literals';

/** One INSERT, or one CREATE TABLE AS, cut into its pieces. */
export interface Insert {
  statement: StatementFacts;
  table: string;
  /** The table's name as it is written here. */
  name: string;
  /** Null where it fills every column. */
  columns: string[] | null;
  query: string;
  /** Each row's expressions, if the query is a VALUES list. */
  values: string[][] | null;
  /** It overwrites, or names a partition. */
  isSpecial: boolean;
}

function queryStart(tokens: Token[]): number {
  for (let at = 0; at < tokens.length; at++) {
    if (isWord(tokens[at], 'AS')) return at + 1;
    if (tokens[at]?.text === '(') at = closingIndex(tokens, at);
    if (at < 0) break;
  }
  return 0;
}

export function insertsOf(statement: StatementFacts, fiddle: Fiddle): Insert[] {
  if (statement.kind !== 'write') return [];
  const targets = named(statement, 'inserts', 'overwrites', 'creates', 'replaces');
  return targets.map(({ name: table, role, span }, index): Insert => {
    const panel = fiddle[span.panel];
    const text = panel.slice(span.to, targets[index + 1]?.span.from ?? statement.span.to);
    const all = codeTokens(text);
    const end = all.findIndex(
      (token, at) => token.text === ';' || matchesAt(all, at, 'ON', 'CONFLICT', 'DO'),
    );
    let tokens = end < 0 ? all : all.slice(0, end);
    const textOf = (part: Token[]): string => text.slice(part[0]?.from, part.at(-1)?.to);
    const isPartitioned = isWord(tokens[0], 'PARTITION');
    if (isPartitioned) tokens = tokens.slice(closingIndex(tokens, 1) + 1);
    let columns: string[] | null = null;
    if (role === 'creates' || role === 'replaces') {
      tokens = tokens.slice(queryStart(tokens));
    } else if (
      tokens[0]?.text === '(' &&
      tokens[1]?.text !== '(' &&
      !isWord(tokens[1], 'SELECT', 'WITH', 'VALUES', 'TABLE')
    ) {
      columns = bracketItems(tokens, 0).flatMap(([first]) => (first ? tokenValue(first) : []));
      tokens = tokens.slice(closingIndex(tokens, 0) + 1);
    }
    const rowOf = (row: Token[]): string[] => {
      const open = isWord(row[0], 'ROW') ? 1 : 0;
      const isTuple = row[open]?.text === '(' && closingIndex(row, open) === row.length - 1;
      return (isTuple ? bracketItems(row, open) : [row]).map(textOf);
    };
    return {
      statement,
      table,
      name: panel.slice(span.from, span.to),
      columns,
      query: textOf(tokens),
      values: isWord(tokens[0], 'VALUES') ? splitList(tokens.slice(1)).map(rowOf) : null,
      isSpecial: isPartitioned || role === 'overwrites',
    };
  });
}

/** The rows that the INSERT would write, in the table's columns and types. */
export function writtenRowsSql({ columns, query }: Insert, written: Column[]): string {
  const filled = columns ?? written.map(({ name }) => name);
  const selected = written.map((column) => {
    const name = writeIdentifier(column.name);
    return `${cast(filled.includes(column.name) ? name : 'NULL', column)} AS ${name}`;
  });
  return `SELECT\n  ${selected.join(',\n  ')}\nFROM (\n${query}\n) AS written (${filled.map(writeIdentifier).join(', ')})`;
}
