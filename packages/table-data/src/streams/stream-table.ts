import type { Table } from '@streamfiddle/core/tables';
import {
  codeTokens,
  quoteIdentifier,
  readDeclaration,
  splitScript,
  tokenValue,
  type Declaration,
} from '@streamfiddle/sql';

const SINK_CONNECTORS = ['print', 'blackhole'];
const GENERATORS = ['datagen', 'faker'];

function declarations(schema: string): Declaration[] {
  return splitScript(schema).flatMap(({ text }) => readDeclaration(codeTokens(text)) ?? []);
}

/** A declaration does not know the database that USE has chosen. */
function declares({ name }: Declaration, table: Table): boolean {
  return table.name === name || table.name.endsWith(`.${name}`);
}

/** The tables that can be a room's stream, likeliest first: by event time, generator and place. */
export function streamTables(tables: readonly Table[], schema: string): Table[] {
  const declared = declarations(schema);
  const place = (table: Table): number => declared.findIndex((each) => declares(each, table));
  const generates = ({ connector }: Table): number => Number(GENERATORS.includes(connector ?? ''));
  return tables
    .filter(({ kind, connector }) => kind === 'table' && !SINK_CONNECTORS.includes(connector ?? ''))
    .sort(
      (a, b) =>
        Number(b.watermark !== null) - Number(a.watermark !== null) ||
        generates(b) - generates(a) ||
        place(a) - place(b),
    );
}

/** The `fields.*` options of a datagen or faker table, which shape its stream's events. */
export function fieldOptions(table: Table, schema: string): Map<string, string> {
  const options = declarations(schema).findLast((each) => declares(each, table))?.options ?? [];
  return new Map(
    [...options]
      .filter(([key]) => GENERATORS.includes(table.connector ?? '') && key.startsWith('fields.'))
      .map(([key, { value }]) => [key, tokenValue(value)]),
  );
}

/** The table's name in SQL, whichever database is in use. */
export function tablePath({ name }: Table): string {
  const path = name.includes('.') ? name.split('.') : ['default_database', name];
  return path.map(quoteIdentifier).join('.');
}
