import type { Table, TableColumn } from '@streamfiddle/core/tables';
import { typeOf, type DataType } from './data-type';
import { findName } from './names';

/** Columns that describe a row's arrival rather than its values. */
export const CONTROL_COLUMNS = ['_kind', '_partition', '_order', '_wait'] as const;
export type ControlColumn = (typeof CONTROL_COLUMNS)[number];

export function isControlColumn(name: string): name is ControlColumn {
  return CONTROL_COLUMNS.some((control) => control === name);
}

/** What one column of table data is to its table. */
export type HeaderRole =
  /** `position` is among the table's `dataColumns`. */
  | { role: 'value'; position: number; column: TableColumn; type: DataType }
  | { role: ControlColumn }
  | { role: 'computed' }
  | { role: 'unknown'; problem: string };

/** The columns that table data holds; Flink works out the computed ones. */
export function dataColumns(table: Table): TableColumn[] {
  return table.columns.filter((column) => column.origin !== 'computed');
}

export function matchHeader(header: readonly string[], table: Table): HeaderRole[] {
  const columns = dataColumns(table);
  const names = table.columns.map((column) => column.name);
  const taken = new Set<string>();
  return header.map((written): HeaderRole => {
    const control = CONTROL_COLUMNS.find((name) => name === written.trim().toLowerCase());
    // Loosely, `_order` also spells a column named `order`; only the exact name outranks it.
    const column = table.columns[control ? names.indexOf(written) : findName(names, written)];
    const name = column?.name ?? control;
    if (name === undefined) {
      const known = columns.map((each) => each.name).join(', ');
      return { role: 'unknown', problem: `the table has no such column; it has ${known}` };
    }
    if (taken.has(name)) return { role: 'unknown', problem: `the header names ${name} twice` };
    taken.add(name);
    if (!column) return { role: name as ControlColumn };
    if (column.origin === 'computed') return { role: 'computed' };
    const position = columns.indexOf(column);
    return { role: 'value', position, column, type: typeOf(column) };
  });
}
