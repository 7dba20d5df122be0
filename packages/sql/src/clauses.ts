import { isWordIn, VALUE_WORDS } from './keywords';
import { isName } from './quoting';
import { closingIndex, isWord, type Token } from './tokenize';

const GENERIC_TYPES = ['ARRAY', 'MAP', 'MULTISET', 'ROW', 'STRUCT'];

/** Splits tokens at the commas outside brackets, the angle brackets of types included. */
export function splitList(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  let depth = 0;
  let angles = 0;
  tokens.forEach((token, index) => {
    if (token.text === '(' || token.text === '[') depth++;
    else if (token.text === ')' || token.text === ']') depth--;
    else if (token.text === '<' && isWord(tokens[index - 1], ...GENERIC_TYPES)) angles++;
    else if (token.text === '>' && angles > 0) angles--;
    if (token.text === ',' && depth === 0 && angles === 0) items.push([]);
    else items.at(-1)?.push(token);
  });
  return items.filter((item) => item.length > 0);
}

/** The comma-separated items in the bracket that opens at `open`. */
export function bracketItems(tokens: readonly Token[], open: number): Token[][] {
  return splitList(tokens.slice(open + 1, closingIndex(tokens, open)));
}

/** The index of the innermost bracket that is open at `index`, or -1. */
export function openingIndex(tokens: readonly Token[], index: number): number {
  let depth = 0;
  for (let before = index - 1; before >= 0; before--) {
    const text = tokens[before]?.text;
    if (text === ')' || text === ']') depth++;
    else if ((text === '(' || text === '[') && depth-- === 0) return before;
  }
  return -1;
}

/** Indexes of a clause's first keyword, of its first token after the keywords, and past its end. */
export interface Clause {
  keyword: number;
  start: number;
  end: number;
}

const CLAUSE_NAMES = [
  'SELECT',
  'FROM',
  'WHERE',
  'GROUP',
  'HAVING',
  'WINDOW',
  'QUALIFY',
  'ORDER',
  'LIMIT',
] as const;
export type ClauseName = (typeof CLAUSE_NAMES)[number];
export type Select = Partial<Record<ClauseName, Clause>>;

function endsSelect(tokens: readonly Token[], index: number): boolean {
  const token = tokens[index];
  return (
    token?.text === ')' ||
    token?.text === ';' ||
    isWord(token, 'SELECT', 'UNION', 'INTERSECT', 'EXCEPT') ||
    (isWord(token, 'ON') && isWord(tokens[index + 1], 'CONFLICT'))
  );
}

/** The clauses of the query whose SELECT is at `index`. */
export function readSelect(tokens: readonly Token[], index: number): Select {
  const quantified = isWord(tokens[index + 1], 'DISTINCT', 'ALL');
  let clause: Clause = { keyword: index, start: index + (quantified ? 2 : 1), end: index };
  const select: Select = { SELECT: clause };
  let next = clause.start;
  for (; next < tokens.length && !endsSelect(tokens, next); next++) {
    const name = CLAUSE_NAMES.find((candidate) => isWord(tokens[next], candidate));
    if (tokens[next]?.text === '(') {
      next = closingIndex(tokens, next);
    } else if (name && !isWord(tokens[next - 1], 'DISTINCT', 'WITHIN')) {
      clause.end = next;
      clause = { keyword: next, start: next + (isWord(tokens[next + 1], 'BY') ? 2 : 1), end: next };
      select[name] = clause;
    }
  }
  clause.end = Math.min(next, tokens.length);
  return select;
}

/** The innermost query that holds the token at `index`. */
export function selectAround(tokens: readonly Token[], index: number): Select | null {
  for (let before = index; before >= 0; before--) {
    if (before < index && tokens[before]?.text === ')') before = openingIndex(tokens, before);
    else if (isWord(tokens[before], 'SELECT')) return readSelect(tokens, before);
  }
  return null;
}

export function clauseAt(select: Select, index: number): ClauseName | undefined {
  return CLAUSE_NAMES.find((name) => {
    const clause = select[name];
    return clause !== undefined && clause.keyword <= index && index < clause.end;
  });
}

export function clauseItems(tokens: readonly Token[], clause: Clause | undefined): Token[][] {
  return clause ? splitList(tokens.slice(clause.start, clause.end)) : [];
}

export interface SelectItem {
  expression: Token[];

  alias: Token | undefined;
}

/** Whether the token can be the last of a value. */
export function endsValue(token: Token | undefined): boolean {
  if (token?.kind === 'symbol') return token.text === ')' || token.text === ']';
  if (token?.kind !== 'word') return token !== undefined;
  return isName(token) || isWordIn(token, VALUE_WORDS) || isWord(token, 'END');
}

export function selectItems(tokens: readonly Token[], select: Select): SelectItem[] {
  return clauseItems(tokens, select.SELECT).map((item) => {
    const [before, last] = [item.at(-2), item.at(-1)];
    if (isWord(before, 'AS')) return { expression: item.slice(0, -2), alias: last };
    const bare = endsValue(before) && isName(last) && !isWord(item.at(-3), 'INTERVAL');
    return bare
      ? { expression: item.slice(0, -1), alias: last }
      : { expression: item, alias: undefined };
  });
}
