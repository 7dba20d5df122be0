import {
  bracketItems,
  isWord,
  openingIndex,
  readSelect,
  selectItems,
  tablesRead,
  type Token,
  writeIdentifier,
} from '../../sql';
import type { Column } from '../../tables/table';
import { type Edit, insertBefore, replace } from '../edits';
import { type Insert, insertInto, readInserts } from '../inserts';
import { type Advice, type Rule, says } from '../rule';
import { type Scene, tableNamed, textOf } from '../scene';
import { closestSpelling, code, listOf } from '../spelling';
import { respell, unknownTable } from './names';

/** A type as a column would be declared with it. */
function declarable(type: string): string {
  return type
    .replace(/ NOT NULL| \*(?:ROW|PROC)TIME\*/g, '')
    .replace(/\b(?:VAR)?CHAR\(\d+\)/g, 'STRING');
}

function createTable(scene: Scene, insert: Insert, columns: Column[]): Edit {
  const lines = columns.map(({ name, type }, index) => {
    const given =
      insert.columns[index] ?? (name.startsWith('EXPR$') ? `column_${index + 1}` : name);
    return `  ${writeIdentifier(given)} ${declarable(type)}`;
  });
  const statement = `CREATE TABLE ${textOf(scene, insert.nameTokens)} (\n${lines.join(',\n')}\n);\n`;
  const { schema } = scene.fiddle;
  const last = scene.script.findLast(({ panel }) => panel === 'schema')?.tokens.at(-1);
  // After a last statement with no semicolon, one more would run into it.
  const open = last !== undefined && !schema.slice(last.to).trimStart().startsWith(';');
  if (scene.panel === 'schema' || open) return insertBefore(scene, scene.tokens, `${statement}\n`);
  const kept = schema.trimEnd().length;
  return {
    panel: 'schema',
    from: kept,
    to: schema.length,
    insert: kept > 0 ? `\n\n${statement}` : statement,
  };
}

function undeclaredSink(scene: Scene, path: string): Advice | null {
  const insert = insertInto(scene, path);
  if (!insert) return null;
  const { name, nameTokens, query } = insert;
  const read = tablesRead(query).map((reference) => reference.name);
  const others = scene.tables.filter(
    (table) => table.kind === 'table' && !read.includes(table.name),
  );
  const meant = closestSpelling(
    name,
    others.map((table) => table.name),
  );
  if (meant) return respell(scene, name, meant);
  if (scene.declarations.some((declaration) => declaration.name === name))
    return unknownTable(scene, name);
  const columns = nameTokens.length === 1 ? scene.failure.queryColumns : undefined;
  return {
    hint: `INSERT does not create its table: declare ${code(name)} first, or write ${code(`CREATE TABLE ${name} AS SELECT …`)}.`,
    place: nameTokens,
    fix: columns && { label: `Declare ${name}`, edits: [createTable(scene, insert, columns)] },
  };
}

/** The expressions that fill each column: one list for a SELECT, one for each row of VALUES. */
function writtenRows(query: readonly Token[]): Token[][][] {
  const outermost = (index: number): boolean => openingIndex(query, index) < 0;
  if (isWord(query[0], 'VALUES')) {
    return query.flatMap((token, index) =>
      token.text === '(' && /^(VALUES|,|ROW)$/i.test(query[index - 1]?.text ?? '')
        ? [bracketItems(query, index)].filter(() => outermost(index))
        : [],
    );
  }
  return query.flatMap((token, index) =>
    isWord(token, 'SELECT') && outermost(index)
      ? [selectItems(query, readSelect(query, index)).map(({ expression }) => expression)]
      : [],
  );
}

function targetColumns(scene: Scene, { name, columns }: Insert): Column[] {
  const stored =
    tableNamed(scene, name)?.columns.filter(({ origin }) => origin !== 'computed') ?? [];
  return columns.length > 0
    ? columns.flatMap((each) => stored.filter((column) => column.name === each))
    : stored;
}

const LITERAL_FORMS: readonly (readonly [string, RegExp])[] = [
  ['TIMESTAMP', /^'\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d+)?'$/],
  ['DATE', /^'\d{4}-\d\d-\d\d'$/],
  ['TIME', /^'\d\d:\d\d:\d\d(\.\d+)?'$/],
];

/** The value with the column's type made plain, if it is a bare NULL or text for a time. */
function typedLiteral([value, more]: Token[], type: string): string | undefined {
  if (!value || more) return undefined;
  if (isWord(value, 'NULL')) return `CAST(NULL AS ${declarable(type)})`;
  const [keyword] =
    LITERAL_FORMS.find(([name, form]) => type.startsWith(name) && form.test(value.text)) ?? [];
  return keyword && `${keyword} ${value.text}`;
}

function typeLiterals(scene: Scene, insert: Insert): Edit[] {
  const columns = targetColumns(scene, insert);
  return writtenRows(insert.query).flatMap((row) =>
    row.length !== columns.length
      ? []
      : row.flatMap((value, index) => {
          const typed = typedLiteral(value, columns[index]?.type ?? '');
          return typed ? [replace(scene, value, typed)] : [];
        }),
  );
}

function typeMismatch(scene: Scene, path: string, column: string): Advice | null {
  const insert = insertInto(scene, path);
  if (!insert) return null;
  const columns = targetColumns(scene, insert);
  const index = columns.findIndex(({ name }) => name === column);
  const type = declarable(columns[index]?.type ?? '');
  const [row] = writtenRows(insert.query);
  const place = row?.length === columns.length ? row[index] : undefined;
  if (place && typedLiteral(place, type)) {
    return {
      hint: `Flink does not turn text into a ${type} by itself: put the type's name before the quotes.`,
      place,
      fix: { label: 'Type the literals', edits: typeLiterals(scene, insert) },
    };
  }
  return {
    hint: `Columns are filled by position, not by name, and number ${index + 1}, ${code(column)}, takes ${type}: reorder the query's columns, or CAST this one.`,
    place: place ?? insert.nameTokens,
  };
}

function countMismatch(scene: Scene, path: string): Advice | null {
  const insert = path ? insertInto(scene, path) : readInserts(scene)[0];
  if (!insert) return null;
  const names = targetColumns(scene, insert).map(({ name }) => name);
  return {
    hint: `The query must give one value for each of ${listOf(names)}, in that order; to fill fewer, list them after the table's name.`,
    place: path ? insert.nameTokens : undefined,
  };
}

function bareNull(scene: Scene): Advice {
  const edits = readInserts(scene).flatMap((insert) => typeLiterals(scene, insert));
  return {
    hint: 'Flink cannot tell the type of a bare NULL here: write it as `CAST(NULL AS STRING)`, with the type that you mean.',
    fix: edits.some(({ from }) => from === scene.marked[0]?.from)
      ? { label: 'Type the NULLs', edits }
      : undefined,
  };
}

function unknownTarget(scene: Scene, name: string): Advice | null {
  const insert = readInserts(scene).find(({ columns }) => columns.includes(name));
  if (!insert) return null;
  const names = targetColumns(scene, { ...insert, columns: [] }).map((column) => column.name);
  const meant = closestSpelling(name, names);
  return meant
    ? respell(scene, name, meant)
    : { hint: `${code(insert.name)} has the columns ${listOf(names)}.` };
}

export const WRITE_RULES: Rule[] = [
  { when: /Cannot find table '(.+?)' in any of the catalogs/, advise: undeclaredSink },
  {
    when: /sink for '(.+?)' do not match\.\nCause: Incompatible types for sink column '(.+?)'/,
    advise: typeMismatch,
  },
  {
    when: /sink for '(.+?)' do not match\.\nCause: Different number|Number of columns must match/,
    advise: countMismatch,
  },
  { when: /Illegal use of 'NULL'/, advise: bareNull },
  { when: /Unknown target column '(.+?)'/, advise: unknownTarget },
  says(
    /can only be used as a source/,
    'A generator makes its own rows and takes none: write to a table declared with no WITH.',
    'INSERT',
  ),
];
