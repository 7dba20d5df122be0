import type { Flink } from '@streamfiddle/core/fiddles';
import type { Column } from '@streamfiddle/core/tables';
import {
  codeTokens,
  FUNCTIONS,
  givenAliases,
  isName,
  isWord,
  optionValue,
  precedesTable,
  readDeclaration,
  signatureOf,
  tablesRead,
  type Token,
  tokenValue,
} from '@streamfiddle/sql';
import {
  docsLink,
  pageOfFunction,
  phraseAt,
  settingMeaning,
  tableOptionMeaning,
} from '@streamfiddle/sql/reference';
import type { KnownTable } from './known-tables';

export interface WordMeaning {
  from: number;
  to: number;
  /** Shown as code. */
  title: string;
  summary: string;
  link?: string;
}

export interface Knowledge {
  tables: KnownTable[];
  /** What Flink said that the statement under the pointer gives. */
  resultColumns: Column[];
  flink: Flink;
}

/** A token among those of its statement. */
interface Place {
  tokens: Token[];
  index: number;
  token: Token;
}

type Found = Omit<WordMeaning, 'from' | 'to' | 'link'> & {
  page?: string | null;
  range?: Pick<Token, 'from' | 'to'>;
};

const WINDOW_COLUMNS = new Map([
  ['window_start', 'The first moment of the window.'],
  ['window_end', 'The first moment after the window.'],
  ['window_time', 'The last millisecond of the window, as a time attribute.'],
]);

function placeAt(script: string, position: number): Place | null {
  const all = codeTokens(script);
  const at = all.findIndex(({ from, to }) => from <= position && position < to);
  const token = all[at];
  if (!token) return null;
  const start = all.slice(0, at).findLastIndex(({ text }) => text === ';') + 1;
  const end = all.findIndex(({ text }, index) => text === ';' && index > at);
  return { tokens: all.slice(start, end < 0 ? undefined : end), index: at - start, token };
}

function option({ tokens, index, token }: Place): Found | null {
  if (token.kind !== 'string' && token.kind !== 'setting') return null;
  const key = token.kind === 'string' ? tokenValue(token) : token.text;
  if (index === 1 && isWord(tokens[0], 'SET', 'RESET')) {
    const setting = settingMeaning(key);
    return setting && { title: key, ...setting };
  }
  const table = readDeclaration(tokens);
  if (table?.options.get(key)?.key !== token) return null;
  const meaning = tableOptionMeaning(key, optionValue(table, 'connector'));
  return meaning && { title: key, ...meaning };
}

function call({ tokens, index, token }: Place): Found | null {
  const known = tokens[index + 1]?.text === '(' && FUNCTIONS.get(token.text.toUpperCase());
  if (!known) return null;
  return { title: signatureOf(known), summary: known.summary, page: pageOfFunction(known.name) };
}

function table({ tokens, token }: Place, { tables }: Knowledge): Found | null {
  const declared = readDeclaration(tokens);
  const name = declared?.nameTokens.includes(token)
    ? declared.name
    : tablesRead(tokens).find((reference) => reference.tokens.includes(token))?.name;
  const known = tables.find((each) => each.name === name);
  if (!known || known.columns.length === 0) return null;
  const columns = known.columns.map((column) => `${column.name} ${column.type}`.trim());
  return { title: `${known.kind} ${known.name}`, summary: columns.join(', ') };
}

/** The tables whose columns the name can mean. None where a subquery or a CTE may be meant. */
function owners({ tokens, index, token }: Place, tables: KnownTable[]): KnownTable[] {
  const declared = readDeclaration(tokens);
  if (declared?.elements.length) return tables.filter(({ name }) => name === declared.name);
  const qualifier = tokens[index - 1]?.text === '.' ? tokens[index - 2] : undefined;
  const isGiven = givenAliases(tokens).some((alias) => tokenValue(alias) === tokenValue(token));
  if (!qualifier && isGiven) return [];
  return tablesRead(tokens)
    .filter(({ name, alias }) => !qualifier || (alias ?? name) === tokenValue(qualifier))
    .flatMap(({ name }) => tables.filter((each) => each.name === name));
}

function column(place: Place, { tables, resultColumns }: Knowledge): Found | null {
  if (!isName(place.token)) return null;
  const name = tokenValue(place.token);
  const found = [...new Set(owners(place, tables))].flatMap((owner) =>
    owner.columns.filter((each) => each.name === name).map(({ type }) => ({ owner, type })),
  );
  const [only] = found;
  if (only?.type && found.length === 1) {
    const what = only.owner.timeColumn === name ? 'The event time' : 'A column';
    return { title: `${name} ${only.type}`, summary: `${what} of ${only.owner.name}.` };
  }
  const given = givenAliases(place.tokens).filter((alias) => tokenValue(alias) === name);
  const result = resultColumns.find((each) => each.name === name);
  if (result && given.length === 1 && given[0] === place.token) {
    return { title: `${name} ${result.type}`, summary: 'A column of the result.' };
  }
  const ofWindow = WINDOW_COLUMNS.get(name);
  const hasWindow = place.tokens.some((token) => isWord(token, 'DESCRIPTOR'));
  return ofWindow && hasWindow
    ? { title: name, summary: ofWindow, page: 'queries/window-tvf' }
    : null;
}

function keyword({ tokens, index }: Place): Found | null {
  const found = phraseAt(tokens, index);
  if (!found) return null;
  const { phrase, start } = found;
  const [first, last] = [tokens[start], tokens[start + phrase.words.length - 1]];
  const title = phrase.words.join(' ');
  // After a table's columns, WITH opens its options.
  if (!first || !last || (title === 'WITH' && tokens[start + 1]?.text === '(')) return null;
  // In EXTRACT(… FROM …) and in METADATA FROM, FROM names no table.
  if (title === 'FROM' && !precedesTable(tokens, start)) return null;
  return { ...phrase, title, range: { from: first.from, to: last.to } };
}

/** What the word at this position is. Null where that is not known for sure. */
export function meaningAt(
  script: string,
  position: number,
  knowledge: Knowledge,
): WordMeaning | null {
  const place = placeAt(script, position);
  if (!place) return null;
  const found =
    option(place) ??
    call(place) ??
    table(place, knowledge) ??
    column(place, knowledge) ??
    keyword(place);
  if (!found) return null;
  const { title, summary, page, range: { from, to } = place.token } = found;
  return { from, to, title, summary, ...(page && { link: docsLink(page, knowledge.flink) }) };
}
