import {
  dottedName,
  isName,
  isWord,
  isWordIn,
  matchesAt,
  openingIndex,
  precedesTable,
  readDeclaration,
  type Token,
  tokenize,
  tokenValue,
  VALUE_WORDS,
} from '@streamfiddle/sql';

/** What kind of thing belongs at the cursor. */
export type Slot =
  | 'statement'
  | 'source'
  | 'table'
  | 'field'
  | 'element'
  | 'type'
  | 'unit'
  | 'operand'
  | 'continuation'
  | 'optionKey'
  | 'connector'
  | 'setting';

export interface CursorPlace {
  slot: Slot;
  /** Where the word being typed begins, and where it ends, which may be past the cursor. */
  from: number;
  to: number;
  /** A bracket follows the word. */
  called: boolean;
  /** The statement's code, without the word being typed. */
  tokens: Token[];
  /** The name before the dot, for a `field`. */
  qualifier: string;
}

const AFTER_VALUE = 'ASC DAY DESC END HOUR MINUTE MONTH ROW SECOND YEAR'.split(' ');

function stringSlot(before: Token[]): Slot | null {
  const last = before.length - 1;
  if (before.length === 1 && isWord(before[0], 'SET', 'RESET')) return 'setting';
  if (!matchesAt(before, openingIndex(before, before.length) - 1, 'WITH', '(')) return null;
  if (before[last]?.text !== '=') return 'optionKey';
  return before[last - 1]?.text === "'connector'" ? 'connector' : null;
}

/** Among the columns of a CREATE TABLE, a new name is followed by its type. */
function definitionSlot(before: Token[]): Slot | undefined {
  const declaration = readDeclaration(before);
  const open = openingIndex(before, before.length);
  if (declaration?.kind !== 'table' || before[open - 1] !== declaration.nameTokens.at(-1))
    return undefined;
  if (/^[(,]$/.test(before.at(-1)?.text ?? '')) return 'element';
  return declaration.elements.at(-1)?.length === 1 && isName(before.at(-1)) ? 'type' : undefined;
}

function wordSlot(before: Token[]): Slot | null {
  const last = before.length - 1;
  const previous = before[last];
  if (!previous || isWord(previous, 'BEGIN', 'EXPLAIN')) return 'statement';
  if (previous.text === '.') return 'field';
  if (precedesTable(before, last)) return isWord(previous, 'TABLE') ? 'table' : 'source';
  if (matchesAt(before, last - 1, 'TABLE', '(')) return 'source';
  if (isWord(previous, 'INTO', 'OVERWRITE', 'DESCRIBE')) return 'table';
  if (isWord(previous, 'TABLE', 'VIEW', 'EXISTS'))
    return isWord(before[0], 'CREATE') ? null : 'table';
  if (isWord(before[last - 1], 'INTERVAL')) return 'unit';
  if (isWord(previous, 'AS')) {
    const open = openingIndex(before, before.length);
    if (isWord(before[open - 1], 'CAST', 'TRY_CAST')) return 'type';
    // Otherwise a new name follows, unless this is a declaration's query or computed column.
    return before.some((token) => isWord(token, 'SELECT')) ? null : 'operand';
  }
  const selectsAll =
    previous.text === '*' && /^(SELECT|DISTINCT|,|\.)$/i.test(before[last - 1]?.text ?? '');
  const endsValue =
    previous.kind === 'word'
      ? isName(previous) || isWordIn(previous, VALUE_WORDS) || isWord(previous, ...AFTER_VALUE)
      : previous.kind !== 'symbol' || selectsAll || /^[)\]]$/.test(previous.text);
  return definitionSlot(before) ?? (endsValue ? 'continuation' : 'operand');
}

function wordEnd(script: string, cursor: number, current: Token | undefined): number {
  if (current?.kind === 'quotedName') return current.unfinished ? cursor : current.to;
  if (current?.kind === 'word') return current.to;
  const rest = current ? /^[\w.-]*/ : /^[\p{L}\p{N}_$]*/u;
  return cursor + (rest.exec(script.slice(cursor))?.[0].length ?? 0);
}

/** Reads where the cursor is; null where nothing is to be offered, as in a comment or a new name. */
export function cursorPlace(script: string, cursor: number): CursorPlace | null {
  const all = tokenize(script);
  const touched = all.find(({ from, to }) => from < cursor && cursor <= to);
  const closed = touched?.to === cursor && !touched.unfinished;
  const current =
    touched?.kind === 'symbol' || (touched?.kind === 'string' && closed) ? undefined : touched;
  if (current && !['word', 'quotedName', 'string'].includes(current.kind)) return null;
  const code = all.filter((token) => token.kind !== 'comment' && token !== current);
  const start = code.findLastIndex(({ text, to }) => text === ';' && to <= cursor) + 1;
  const end = code.findIndex(({ text, from }) => text === ';' && from >= cursor);
  const tokens = code.slice(start, end < 0 ? undefined : end);
  const before = tokens.filter(({ to }) => to <= cursor);
  const inString = current?.kind === 'string';
  const slot = inString ? stringSlot(before) : wordSlot(before);
  const [qualifier] = dottedName(before, before.length - 2);
  if (!slot) return null;
  const from = (current?.from ?? cursor) + Number(inString);
  const to = wordEnd(script, cursor, current);
  const called = script[to] === '(';
  return { slot, from, to, called, tokens, qualifier: qualifier ? tokenValue(qualifier) : '' };
}
