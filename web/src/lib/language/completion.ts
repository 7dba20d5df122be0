import {
  type Completion,
  CompletionContext,
  type CompletionResult,
  snippet,
} from '@codemirror/autocomplete';
import type { Flink } from '@streamfiddle/core/fiddles';
import type { Column } from '@streamfiddle/core/tables';
import {
  COMMON_CONNECTORS,
  commonOptions,
  dialectOf,
  functionsOf,
  givenAliases,
  isName,
  isWord,
  matchesAt,
  readDeclaration,
  tablesRead,
  type Token,
  tokenValue,
  writeIdentifier,
} from '@streamfiddle/sql';
import { shortType } from '$lib/ui/column-type';
import { type CursorPlace, cursorPlace, type Slot } from './cursor-place';
import { declaredColumns, type KnownFunction, type KnownTable } from './known-tables';
import {
  CONTINUING_PHRASES,
  DATA_TYPES,
  OPERAND_PHRASES,
  SETTINGS,
  STATEMENT_PHRASES,
  TIME_UNITS,
} from './phrases';
import { elementSnippets, statementSnippets, windowSnippets, writeTableName } from './snippets';

const WINDOW_COLUMNS: Column[] = ['window_start', 'window_end', 'window_time'].map((name) => ({
  name,
  type: 'TIMESTAMP(3)',
}));

/**
 * How much must be typed before the list opens unasked. Where a new name may be under way, it
 * holds back.
 */
const TYPED_BEFORE_OPENING: Partial<Record<Slot, number>> = {
  field: 0,
  optionKey: 0,
  connector: 0,
  setting: 0,
  element: 3,
  continuation: 3,
};

function words(labels: readonly string[], type: string): Completion[] {
  return labels.map((label) => ({ label, type }));
}

function columnOptions(columns: Column[]): Completion[] {
  return columns.map((column) => ({
    label: column.name,
    apply: writeIdentifier(column.name),
    detail: shortType(column),
    type: 'column',
  }));
}

function tableAliases({ tokens }: CursorPlace): Completion[] {
  return tablesRead(tokens).flatMap(({ name, alias }) =>
    alias ? [{ label: alias, apply: writeIdentifier(alias), detail: name, type: 'table' }] : [],
  );
}

function functionOptions({ called }: CursorPlace, flink: Flink | undefined): Completion[] {
  return functionsOf(flink).map(({ name, parameters, summary }) => ({
    label: name,
    apply: called ? name : parameters ? snippet(`${name}(\${})`) : `${name}()`,
    detail: `(${parameters})`,
    info: summary,
    type: 'function',
  }));
}

function ownFunctionOptions({ called }: CursorPlace, functions: KnownFunction[]): Completion[] {
  return functions.map(({ name, className }) => {
    const written = writeIdentifier(name);
    return {
      label: name,
      apply: called ? written : snippet(`${written.replace(/[{}]/g, '\\$&')}(\${})`),
      detail: className.split('.').at(-1),
      info: className,
      type: 'function',
    };
  });
}

/** The names that a WITH gives to its queries. */
function commonTableNames(tokens: Token[]): string[] {
  return tokens
    .filter((token, index) => isName(token) && matchesAt(tokens, index + 1, 'AS', '('))
    .map(tokenValue);
}

function tableOptions({ tokens }: CursorPlace, tables: KnownTable[]): Completion[] {
  return [
    ...commonTableNames(tokens).map((label) => ({
      label,
      apply: writeIdentifier(label),
      type: 'table',
    })),
    ...tables.map((table) => ({
      label: table.name,
      apply: writeTableName(table),
      detail: table.kind,
      type: 'table',
    })),
  ];
}

/** The columns of the statement's own tables; of all tables, until it has named one. */
function columnsInReach({ tokens, qualifier, slot }: CursorPlace, tables: KnownTable[]): Column[] {
  const references = tablesRead(tokens);
  const named = references.filter(
    ({ name, alias }) => slot === 'field' && (alias ?? name) === qualifier,
  );
  const inReach = (named.length > 0 ? named : references).flatMap(({ name }) =>
    tables.filter((table) => table.name === name),
  );
  if (named.length > 0 && inReach.length > 0) return inReach.flatMap(({ columns }) => columns);
  const declaration = readDeclaration(tokens);
  if (declaration?.elements.length) return declaredColumns(declaration);
  const aliases = givenAliases(tokens)
    .map(tokenValue)
    .filter((name) => !references.some(({ alias }) => alias === name));
  return [
    ...(inReach.length > 0 ? inReach : tables).flatMap(({ columns }) => columns),
    ...(tokens.some((token) => isWord(token, 'DESCRIPTOR')) ? WINDOW_COLUMNS : []),
    ...aliases.map((name) => ({ name, type: '' })),
  ];
}

function optionKeys({ tokens }: CursorPlace): string[] {
  const table = readDeclaration(tokens);
  return table
    ? ['connector', ...commonOptions(table)].filter((key) => !table.options.has(key))
    : [];
}

function likelyTimeColumn({ tokens }: CursorPlace): string {
  const elements = readDeclaration(tokens)?.elements ?? [];
  const [name] = elements.find(([, type]) => isWord(type, 'TIMESTAMP', 'TIMESTAMP_LTZ')) ?? [];
  return name ? tokenValue(name) : 'ts';
}

/** The likeliest first. */
function optionsFor(
  place: CursorPlace,
  tables: KnownTable[],
  functions: KnownFunction[],
  flink: Flink | undefined,
): Completion[] {
  switch (place.slot) {
    case 'statement':
      return [...words(STATEMENT_PHRASES, 'keyword'), ...statementSnippets(tables, flink)];
    case 'source':
      return [
        ...tableOptions(place, tables),
        ...ownFunctionOptions(place, functions),
        ...windowSnippets(tables, flink),
        ...words(['UNNEST', 'LATERAL', 'TABLE'], 'keyword'),
      ];
    case 'table':
      return tableOptions(place, tables);
    case 'field':
      return columnOptions(columnsInReach(place, tables));
    case 'element':
      return elementSnippets(likelyTimeColumn(place));
    case 'type':
      return words(DATA_TYPES, 'type');
    case 'unit':
      return words(TIME_UNITS, 'keyword');
    case 'operand':
      return [
        ...columnOptions(columnsInReach(place, tables)),
        ...tableAliases(place),
        ...words(OPERAND_PHRASES, 'keyword'),
        ...ownFunctionOptions(place, functions),
        ...functionOptions(place, flink),
      ];
    case 'continuation':
      return words(CONTINUING_PHRASES, 'keyword').filter(
        ({ label }) => !dialectOf(flink).lacksPhrases.some((phrase) => label.startsWith(phrase)),
      );
    case 'optionKey':
      return words(optionKeys(place), 'option');
    case 'connector':
      return words(COMMON_CONNECTORS, 'option');
    case 'setting':
      return words(SETTINGS, 'option');
  }
}

/** Those that start with what is typed, then names and options that have a part which does. */
function matching(options: Completion[], typed: string): Completion[] {
  const unique = options.filter(
    (option, index) => options.findIndex(({ label }) => label === option.label) === index,
  );
  const starts = unique.filter(({ label }) => label.toLowerCase().startsWith(typed));
  const within = unique.filter(
    ({ label, type }) =>
      typed.length > 1 &&
      /column|table|option/.test(type ?? '') &&
      !label.toLowerCase().startsWith(typed) &&
      ['_', '.', '-'].some((mark) => label.toLowerCase().includes(mark + typed)),
  );
  return [...starts, ...within];
}

/** Offers what fits at the cursor: tables, columns, keywords, functions, snippets and options. */
export function completeSql(
  context: CompletionContext,
  tables: KnownTable[],
  functions: KnownFunction[] = [],
  flink?: Flink,
): CompletionResult | null {
  const { state, pos, explicit } = context;
  const place = cursorPlace(state.doc.toString(), pos);
  if (!place) return null;
  const written = state.sliceDoc(place.from, pos);
  if (!explicit && written.length < (TYPED_BEFORE_OPENING[place.slot] ?? 1)) return null;
  const typed = written.replace(/^`/, '').toLowerCase();
  const options = matching(optionsFor(place, tables, functions, flink), typed);
  const isWhole = options.some(({ label, type }) => {
    const plain = type !== 'function' && type !== 'snippet';
    return (
      plain &&
      (type === 'keyword' || type === 'type' ? label.toLowerCase() === typed : label === written)
    );
  });
  // A word that is already whole needs no list.
  if (options.length === 0 || (isWhole && !explicit)) return null;
  return {
    from: place.from,
    to: place.to,
    options,
    filter: false,
    getMatch({ label }) {
      const start = label.toLowerCase().indexOf(typed);
      return [start, start + typed.length];
    },
    // Without this, the open list ignores clicks, Tab and Enter for a moment after each key.
    update: (_result, _from, _to, next) =>
      completeSql(new CompletionContext(next.state, next.pos, explicit), tables, functions, flink),
  };
}
