import {
  clauseAt,
  isWord,
  matchesAt,
  openingIndex,
  precedesTable,
  quoteIdentifier,
  quoteString,
  readDeclaration,
  selectAround,
  selectItems,
  tablesRead,
  type Token,
  tokenValue,
} from '@streamfiddle/sql';
import { type Advice, type Diagnosis, PARSE_FAILED } from '../diagnosis';
import { replace } from '../edits';
import { aliasesIn, columnNames, WINDOW_COLUMNS } from '../names';
import type { PanelStatement, Scene } from '../scene';
import { closestSpelling, code } from '../spelling';

// PostgreSQL quotes names this way and MySQL quotes text. A name that is taken for text runs, and
// gives wrong rows, so whatever could be either is left for its author to decide.

type Reading = 'name' | 'text' | 'either';

/** A statement in which everything double-quoted passes for a name, so that it can be read. */
interface Draft extends PanelStatement {
  quoted: Set<Token>;
}

interface Vocabulary {
  columns: Set<string>;
  tables: Set<string>;
}

const BEFORE_TEXT = ['COMMENT', 'DATE', 'ESCAPE', 'INTERVAL', 'TIME', 'TIMESTAMP', 'TIMESTAMP_LTZ'];
const BEFORE_NAME = [
  'AS',
  'CATALOG',
  'DATABASE',
  'DESCRIBE',
  'EXISTS',
  'INTO',
  'OVERWRITE',
  'TABLE',
  'USE',
  'VIEW',
  'WITH',
];
const LISTS_NAMES = ['AVG', 'BY', 'COUNT', 'DESCRIPTOR', 'KEY', 'MAX', 'MIN', 'SUM', 'USING'];
const COMPARISON = /^(?:=|<>|!=|<|>|<=|>=|LIKE)$/i;
const ARITHMETIC = /^[-+*/%]$/;

function isDoubleQuoted({ kind, text }: Token): boolean {
  return kind === 'invalid' && text.length > 1 && text.startsWith('"');
}

function draftOf({ panel, tokens }: PanelStatement): Draft {
  const quoted = new Set<Token>();
  const read = tokens.map((token) => {
    if (!isDoubleQuoted(token)) return token;
    const text = quoteIdentifier(token.text.slice(1, -1).replaceAll('""', '"'));
    const name: Token = { ...token, kind: 'quotedName', text };
    quoted.add(name);
    return name;
  });
  return { panel, tokens: read, quoted };
}

function vocabularyOf(scene: Scene, drafts: Draft[]): Vocabulary {
  const declarations = drafts.flatMap(({ panel, tokens }) => {
    const declaration = readDeclaration(tokens);
    return declaration ? [{ ...declaration, panel }] : [];
  });
  const aliases = drafts.flatMap(({ tokens }) => aliasesIn(tokens));
  const common = drafts.flatMap(({ tokens }) =>
    tokens.filter((_, index) => matchesAt(tokens, index + 1, 'AS', '(')).map(tokenValue),
  );
  return {
    columns: new Set([...columnNames({ ...scene, declarations }), ...aliases, ...WINDOW_COLUMNS]),
    tables: new Set([...[...scene.tables, ...declarations].map(({ name }) => name), ...common]),
  };
}

/** Whether the token is within a list of VALUES, which reads no table. */
function inValues(tokens: readonly Token[], index: number): boolean {
  const values = tokens.findLastIndex(
    (token, each) => each < index && isWord(token, 'SELECT', 'VALUES'),
  );
  if (!isWord(tokens[values], 'VALUES')) return false;
  const list = openingIndex(tokens, values);
  let open = openingIndex(tokens, index);
  while (open > list) open = openingIndex(tokens, open);
  return open === list;
}

/** Where Flink's grammar takes only text, or only a name. */
function byGrammar(tokens: Token[], index: number): Reading | undefined {
  const [previous, token, next] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  const open = openingIndex(tokens, index);
  if (isWord(tokens[0], 'SET', 'RESET') || isWord(tokens[open - 1], 'WITH', 'OPTIONS', 'SET'))
    return 'text';
  if (isWord(previous, ...BEFORE_TEXT) || matchesAt(tokens, index - 2, 'METADATA', 'FROM'))
    return 'text';
  if (previous?.text === '.' || next?.text === '.' || precedesTable(tokens, index - 1))
    return 'name';
  if (readDeclaration(tokens)?.elements.some(([first]) => first === token)) return 'name';
  if (matchesAt(tokens, index - 2, 'WATERMARK', 'FOR')) return 'name';
  if (matchesAt(tokens, index + 1, 'AS', '(')) return 'name';
  const computes =
    isWord(previous, 'AS') && isWord(tokens[0], 'CREATE') && !selectAround(tokens, index);
  if (isWord(previous, ...BEFORE_NAME) && !computes) return 'name';
  // After a name or a value there can only be an alias, and before a type only a field.
  if (/^(?:quotedName|number)$/.test(previous?.kind ?? '') || previous?.text === ')') return 'name';
  if (isWord(tokens[0], 'INSERT') && !selectAround(tokens, index) && open > 0) {
    return inValues(tokens, index) ? 'text' : 'name';
  }
  if (
    isWord(tokens[0], 'CREATE') &&
    /^[<,(]$/.test(previous?.text ?? '') &&
    next?.kind === 'word' &&
    !selectAround(tokens, index)
  )
    return 'name';
  if (
    tablesRead(tokens).some((read) => read.tokens.at(-1) === previous || read.tokens[0] === token)
  )
    return 'name';
  return inValues(tokens, index) && !aliasesIn(tokens).includes(token ? tokenValue(token) : '')
    ? 'text'
    : undefined;
}

/** Where a constant is allowed, but nobody would write one. */
function wantsColumn(tokens: readonly Token[], index: number): boolean {
  const [previous, next] = [tokens[index - 1], tokens[index + 1]];
  const select = selectAround(tokens, index);
  const clause = select && clauseAt(select, index);
  const open = openingIndex(tokens, index);
  const listed = /^[(,]$/.test(previous?.text ?? '') || isWord(previous, 'DISTINCT');
  const inClause = open < (select?.SELECT?.keyword ?? 0);
  if (isWord(previous, 'BY') || (listed && isWord(tokens[open - 1], ...LISTS_NAMES))) return true;
  if (listed && inClause && (clause === 'GROUP' || clause === 'ORDER')) return true;
  return [previous, next].some((token) => ARITHMETIC.test(token?.text ?? ''));
}

function isTested(tokens: readonly Token[], index: number): boolean {
  const next = tokens[index + 1];
  return COMPARISON.test(next?.text ?? '') || isWord(next, 'BETWEEN', 'IN', 'IS', 'NOT');
}

/** Where a column's name is as likely to be meant as a word: `kind = "name"`, `IN ("id")`. */
function invitesText(tokens: readonly Token[], index: number): boolean {
  const [previous, next] = [tokens[index - 1], tokens[index + 1]];
  const open = openingIndex(tokens, index);
  const amongArguments =
    open > (selectAround(tokens, index)?.SELECT?.keyword ?? 0) &&
    (previous?.text === ',' || next?.text === ',' || isWord(next, 'VALUE'));
  return (
    amongArguments ||
    COMPARISON.test(previous?.text ?? '') ||
    [previous, next].some((token) => token?.text === '||') ||
    previous?.text === '[' ||
    isWord(tokens[open - 1], 'IN') ||
    isWord(previous, 'ELSE', 'FROM', 'KEY', 'THEN') ||
    (isWord(previous, 'WHEN') && isWord(next, 'THEN'))
  );
}

function readingOf(draft: Draft, token: Token, { columns, tables }: Vocabulary): Reading {
  const { tokens, quoted } = draft;
  const index = tokens.indexOf(token);
  const value = tokenValue(token);
  // MySQL would read an escape here, and Flink would not.
  if (value.includes('\\')) return 'either';
  const fixed = value === '' ? 'text' : byGrammar(tokens, index);
  if (fixed) return fixed;
  const select = selectAround(tokens, index);
  const items = select ? selectItems(tokens, select) : [];
  const item = items.find(({ expression }) => expression.length === 1 && expression[0] === token);
  if (items.some(({ alias }) => alias === token) || wantsColumn(tokens, index)) return 'name';
  const reads = tablesRead(tokens);
  if (select && !tokens.some((each) => isWord(each, 'FROM'))) return 'text';

  if (columns.has(value)) {
    const isColumn = (each: Token): boolean => columns.has(tokenValue(each));
    const bare = tokens.filter((each) => each.kind === 'word' && isColumn(each));
    // As in `SELECT "amount" AS metric, amount`.
    if (item?.alias && bare.some(({ text }) => text === value)) return 'either';
    if (!invitesText(tokens, index)) return 'name';
    const compared = COMPARISON.test(tokens[index - 1]?.text ?? '') ? tokens[index - 2] : undefined;
    const quotesEveryColumn = bare.every((each) => aliasesIn(tokens).includes(each.text));
    return quotesEveryColumn || (compared && quoted.has(compared)) ? 'name' : 'either';
  }
  if ([...columns].some((name) => name.toLowerCase() === value.toLowerCase())) return 'either';
  const seesAllColumns = reads.every(({ name }) => tables.has(name));
  const mayBeColumn = seesAllColumns
    ? closestSpelling(value, columns) !== undefined && !invitesText(tokens, index)
    : /^\w+$/.test(value);
  const standsAlone = item !== undefined && !item.alias;
  return mayBeColumn || standsAlone || (isTested(tokens, index) && !invitesText(tokens, index))
    ? 'either'
    : 'text';
}

function doubleQuoted(scene: Scene): Advice | null {
  const first = scene.tokens.find(({ kind, unfinished }) => kind === 'invalid' || unfinished);
  if (!first || !isDoubleQuoted(first)) return null;
  const drafts = scene.script.map(draftOf);
  const vocabulary = vocabularyOf(scene, drafts);
  const edits = drafts.flatMap((draft) =>
    [...draft.quoted].flatMap((token) => {
      const reading = readingOf(draft, token, vocabulary);
      if (reading === 'either') return [];
      const text = reading === 'name' ? token.text : quoteString(tokenValue(token));
      return [replace(draft, [token], text)];
    }),
  );
  const hint =
    'Flink SQL has no double quotes: text goes in single quotes, and a name in backticks';
  const own = edits.find(({ panel, from }) => panel === scene.panel && from === first.from);
  if (!own)
    return { hint: `${hint}. Only you can tell which ${code(first.text)} is.`, place: [first] };
  const label = edits.length > 1 ? 'Replace the double quotes' : `Change to ${own.insert}`;
  return { hint: `${hint}.`, place: [first], fix: { label, edits } };
}

export const DOUBLE_QUOTE_DIAGNOSES: Diagnosis[] = [{ when: PARSE_FAILED, advise: doubleQuoted }];
