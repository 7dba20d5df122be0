import { writtenBy } from '@streamfiddle/core/validation';
import { closingIndex, isWord } from '@streamfiddle/sql';
import type { KnownStatement } from './known-statement';

interface ValuesInsert {
  /** Up to and including the word VALUES. */
  head: string;
  rows: string;
  size: number;
}

/** Null unless the statement is an INSERT of constant rows, with nothing after them. */
function readValuesInsert({ parsed, tokens, text }: KnownStatement): ValuesInsert | null {
  if (parsed.kind !== 'INSERT_VALUES' || parsed.failure) return null;
  const keyword = tokens.findIndex((token) => isWord(token, 'VALUES'));
  let next = keyword;
  let size = 0;
  do {
    size++;
    if (tokens[next + 1]?.text !== '(') return null;
    next = closingIndex(tokens, next + 1) + 1;
  } while (tokens[next]?.text === ',');
  if (next !== tokens.length || tokens.some((token) => isWord(token, 'SELECT'))) return null;
  const head = tokens.slice(0, keyword + 1).map((token) => token.text);
  return { head: head.join(' '), rows: text.slice(tokens[keyword]?.to), size };
}

export interface StatementGroup {
  members: KnownStatement[];
  /** One INSERT that writes the rows of all the members; null for a group of one. */
  merged: KnownStatement | null;
}

function merge(members: KnownStatement[]): KnownStatement | null {
  const [first, ...others] = members;
  const last = others.at(-1);
  if (!first || !last) return null;
  const sql = [first.sql, ...others.map((member) => readValuesInsert(member)?.rows)].join(',');
  const insertSizes = members.map((member) => readValuesInsert(member)?.size ?? 0);
  return { ...first, sql, insertSizes, span: { ...first.span, to: last.span.to } };
}

/**
 * Groups each stretch of INSERT ... VALUES by table, so that twenty of them cost one job. Each
 * table still gets its rows in the order in which they are written.
 */
export function groupStatements(statements: readonly KnownStatement[]): StatementGroup[] {
  const groups: KnownStatement[][] = [];
  const open = new Map<string | undefined, { head: string; members: KnownStatement[] }>();
  for (const statement of statements) {
    const insert = readValuesInsert(statement);
    const table = writtenBy(statement)[0]?.name;
    const head = `${statement.span.panel} ${insert?.head ?? ''}`;
    const group = open.get(table);
    if (insert && group?.head === head) {
      group.members.push(statement);
      continue;
    }
    const members = [statement];
    groups.push(members);
    if (insert) open.set(table, { head, members });
    else open.clear();
  }
  return groups.map((members) => ({ members, merged: merge(members) }));
}
