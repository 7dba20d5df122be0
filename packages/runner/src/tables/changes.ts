import { ChangelogTable } from '@streamfiddle/core/runs';
import type { ChangeKind, InputRow, Table } from '@streamfiddle/core/tables';
import { dataColumns } from '@streamfiddle/table-data/cells';
import type { Changelog } from './connectors';

export const KINDS: Record<Changelog, ChangeKind[]> = {
  append: ['+I'],
  upsert: ['+I', '+U', '-D'],
  retract: ['+I', '-U', '+U', '-D'],
};

export function keyReader(table: Table): (row: InputRow) => string {
  const names = dataColumns(table).map((column) => column.name);
  const positions = table.primaryKey.map((name) => names.indexOf(name));
  return ({ values }) => JSON.stringify(positions.map((position) => values[position]));
}

/** Gives the rows by which Flink hears of one event: none, one, or a retraction pair. */
export type ChangeTranslator = (row: InputRow) => InputRow[];

/** With a primary key, a repeated key is an update, whatever kind the row was given. */
export function createChangeTranslator(table: Table, changelog: Changelog): ChangeTranslator {
  if (changelog === 'append' || table.primaryKey.length === 0) return (row) => [row];
  const keyOf = keyReader(table);
  const current = new Map<string, InputRow>();
  return (row) => {
    if (row.verbatim && changelog === 'retract') return [row];
    const key = keyOf(row);
    const previous = current.get(key);
    if (row.kind === '-U' || row.kind === '-D') {
      current.delete(key);
      if (changelog === 'upsert') return [{ ...row, kind: '-D' }];
      return previous ? [{ ...row, values: previous.values }] : [];
    }
    current.set(key, row);
    if (!previous) return [row];
    const update: InputRow = { ...row, kind: '+U' };
    if (changelog === 'upsert') return [update];
    return [{ ...row, kind: '-U', values: previous.values }, update];
  };
}

/** The rows left after all the changes, as inserts. */
export function snapshotOf(rows: readonly InputRow[], table: Table, held: Changelog): InputRow[] {
  if (held === 'append') return [...rows];
  const changes = rows.flatMap(createChangeTranslator(table, 'retract'));
  const folded = new ChangelogTable();
  for (const change of changes) folded.apply(change);
  return folded.rows().flatMap(({ change }) => {
    const row = changes[change];
    return row ? [{ ...row, kind: '+I' as const }] : [];
  });
}
