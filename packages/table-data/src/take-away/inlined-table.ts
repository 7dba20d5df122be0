import type { Table } from '@streamfiddle/core/tables';
import {
  applyEdits,
  codeTokens,
  quoteString,
  tokenValue,
  writeIdentifier,
} from '@streamfiddle/sql';
import { dataColumns } from '../cells/header';
import { columnSql, Unwritable, type Value } from './literals';

export interface InlinedTable {
  table: Table;
  /** Its name as the script writes it, and a free one for the table that holds its rows. */
  name: string;
  rowsName: string;
  rows: Value[][];
  /** Each key's latest row replaces the one before, and a temporal join can read its versions. */
  versioned: boolean;
}

function freeName(wanted: string, { columns }: Table): string {
  let name = wanted;
  while (columns.some((column) => column.name === name)) name += '_';
  return name;
}

/** Flink has put every column's name in backticks. */
function withColumns(expression: string, sqlOf: Map<string, string>): string {
  const edits = codeTokens(expression).flatMap((token, at, tokens) => {
    const isColumn =
      token.kind === 'quotedName' && tokens[at - 1]?.text !== '.' && tokens[at + 1]?.text !== '(';
    const insert = isColumn ? sqlOf.get(tokenValue(token)) : undefined;
    return insert === undefined ? [] : [{ from: token.from, to: token.to, insert: `(${insert})` }];
  });
  return applyEdits(expression, edits);
}

function createTable(name: string, elements: string[], options: [string, string][]): string {
  const written = options.map(([key, value]) => `${quoteString(key)} = ${quoteString(value)}`);
  return `CREATE TEMPORARY TABLE ${name} (\n  ${elements.join(',\n  ')}\n) WITH (\n  ${written.join(',\n  ')}\n);`;
}

function watermarkSql({ watermark }: Table): string[] {
  return watermark
    ? [`WATERMARK FOR ${writeIdentifier(watermark.column)} AS ${watermark.expression}`]
    : [];
}

/** With all that LIKE gave it spelt out. */
export function declaredTableSql(table: Table, name: string): string {
  const columns = table.columns.map(({ name: own, type, origin, expression }) => {
    const rest = origin === 'computed' ? `AS ${expression ?? ''}` : type.replace(/ \*\w+\*/, '');
    return `${writeIdentifier(own)} ${rest}`;
  });
  return createTable(
    name,
    [...columns, ...watermarkSql(table)],
    Object.entries(table.options ?? {}),
  );
}

/**
 * A VALUES list can have no watermark and keeps no order. So `datagen` counts, computed columns
 * pick each row's values by that count, and a view gives them the table's name.
 */
export function inlinedTableSql({ table, name, rowsName, rows, versioned }: InlinedTable): {
  sql: string;
  unwritable: string[];
} {
  const counter = freeName('n', table);
  const unwritable: string[] = [];
  const stored = new Map(
    dataColumns(table).map((column, at) => {
      try {
        return [
          column.name,
          columnSql(
            rows.map((row) => row[at] ?? null),
            column,
            counter,
          ),
        ];
      } catch (error) {
        if (!(error instanceof Unwritable)) throw error;
        unwritable.push(column.name);
        return [column.name, columnSql([], column, counter)];
      }
    }),
  );
  // A computed column cannot name another, so those that the watermark needs repeat their values.
  const timed = new Set([
    table.watermark?.column,
    ...codeTokens(table.watermark?.expression ?? '').map(tokenValue),
  ]);
  const computed = table.columns.filter(({ origin }) => origin === 'computed');
  const elements = [
    `${counter} INT`,
    ...[...stored].map(([column, sql]) => `${writeIdentifier(column)} AS ${sql}`),
    ...computed
      .filter((column) => timed.has(column.name))
      .map(
        (column) =>
          `${writeIdentifier(column.name)} AS ${withColumns(column.expression ?? '', stored)}`,
      ),
    ...watermarkSql(table),
  ];
  const selected = table.columns.map((column) => {
    const isHeld = stored.has(column.name) || timed.has(column.name);
    return (isHeld ? '' : `${column.expression ?? ''} AS `) + writeIdentifier(column.name);
  });
  const rank = freeName('latest', table);
  const order = `PARTITION BY ${table.primaryKey.map(writeIdentifier).join(', ')} ORDER BY ${writeIdentifier(table.watermark?.column ?? '')} DESC`;
  const source = versioned
    ? `(\n  SELECT *, ROW_NUMBER() OVER (${order}) AS ${rank}\n  FROM ${rowsName}\n) WHERE ${rank} = 1`
    : rowsName;
  const counting = createTable(rowsName, elements, [
    ['connector', 'datagen'],
    ['number-of-rows', String(rows.length)],
    [`fields.${counter}.kind`, 'sequence'],
    [`fields.${counter}.start`, '1'],
    [`fields.${counter}.end`, String(Math.max(rows.length, 2))],
  ]);
  return {
    sql: `${counting}\nCREATE TEMPORARY VIEW ${name} AS\nSELECT ${selected.join(', ')} FROM ${source};`,
    unwritable,
  };
}
