import type { Column } from '@streamfiddle/core/tables';
import { tablesRead, writeIdentifier } from '@streamfiddle/sql';
import { typeOf } from '@streamfiddle/table-data/cells';
import { type Edit, insertBefore } from '../edits';
import { type Insert, insertInto, readInserts, targetColumns } from '../inserts';
import { respell } from '../respelling';
import { type Advice, type Diagnosis, says } from '../diagnosis';
import { type Scene, textOf } from '../scene';
import { closestSpelling, code, listOf } from '../spelling';
import { declarable } from '../types';
import { unknownTable } from './table-names';

function createTable(scene: Scene, insert: Insert, columns: Column[]): Edit | undefined {
  const lines = columns.map((column, index) => {
    const { name } = column;
    const given =
      insert.columns[index] ?? (name.startsWith('EXPR$') ? `column_${index + 1}` : name);
    const written = declarable(typeOf(column));
    return written && `  ${writeIdentifier(given)} ${written}`;
  });
  if (lines.includes(undefined)) return undefined;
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
  const edit = columns && createTable(scene, insert, columns);
  return {
    hint: `INSERT does not create its table: declare ${code(name)} first, or write ${code(`CREATE TABLE ${name} AS SELECT …`)}.`,
    place: nameTokens,
    fix: edit && { label: `Declare ${name}`, edits: [edit] },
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

function unknownTarget(scene: Scene, name: string): Advice | null {
  const insert = readInserts(scene).find(({ columns }) => columns.includes(name));
  if (!insert) return null;
  const names = targetColumns(scene, { ...insert, columns: [] }).map((column) => column.name);
  const meant = closestSpelling(name, names);
  return meant
    ? respell(scene, name, meant)
    : { hint: `${code(insert.name)} has the columns ${listOf(names)}.` };
}

export const WRITE_DIAGNOSES: Diagnosis[] = [
  { when: /Cannot find table '(.+?)' in any of the catalogs/, advise: undeclaredSink },
  {
    when: /sink for '(.+?)' do not match\.\nCause: Different number|Number of columns must match/,
    advise: countMismatch,
  },
  { when: /Unknown target column '(.+?)'/, advise: unknownTarget },
  {
    when: /Column '(.+?)' has no default value and does not allow NULLs/,
    advise: (scene, name) => ({
      hint: `${code(name)} is a key or NOT NULL, and Flink has no defaults: list it, and give it a value.`,
      place: readInserts(scene).find(({ columns }) => columns.length > 0 && !columns.includes(name))
        ?.nameTokens,
    }),
  },
  says(
    /can only be used as a source/,
    'A generator makes its own rows and takes none: write to a table declared with no WITH.',
    'INSERT',
  ),
];
