import type { Cell, Table } from '@streamfiddle/core/tables';
import {
  dataColumns,
  isControlColumn,
  matchHeader,
  readDataCell,
  type ControlColumn,
  type HeaderRole,
} from '@streamfiddle/table-data/cells';
import { isNumeric, shortType } from '$lib/ui/column-type';

export interface GridColumn {
  /** As the data spells it. */
  name: string;
  /** Its place among a row's cells; -1 while the data lacks it. */
  position: number;
  /** Null where there is no table to check the column against. */
  role: HeaderRole | null;
  /** The line below its name. */
  type: string;
  numeric: boolean;
}

const CONTROL_LABELS: Readonly<Record<ControlColumn, string>> = {
  _kind: 'change',
  _partition: 'partition',
  _order: 'arrival',
  _wait: 'wait, ms',
};

function typeLine(role: HeaderRole | null): string {
  if (role === null) return '';
  if (role.role === 'value') return shortType(role.column);
  if (role.role === 'computed') return 'computed: ignored';
  return role.role === 'unknown' ? 'not in table' : CONTROL_LABELS[role.role];
}

/** The data's columns, then those that the table has and the data lacks. The kind comes first. */
export function gridColumns(
  header: string[],
  table: Table | null,
  added: ControlColumn[],
): GridColumn[] {
  const present = table ? matchHeader(header, table) : [];
  const absent = (table ? dataColumns(table) : []).filter(
    (column) => !present.some((role) => role.role === 'value' && role.column === column),
  );
  const names = [
    ...header,
    ...absent.map(({ name }) => name),
    ...added.filter((name) => !header.some((each) => each.trim().toLowerCase() === name)),
  ];
  const roles = table
    ? matchHeader(names, table)
    : names.map((name) => (isControlColumn(name) ? { role: name } : null));
  const columns = names.map((name, at): GridColumn => {
    const role = roles[at] ?? null;
    const numeric = role?.role === 'value' && isNumeric(role.column);
    return { name, position: at < header.length ? at : -1, role, type: typeLine(role), numeric };
  });
  const isKind = ({ role }: GridColumn): number => Number(role?.role === '_kind');
  return columns.sort((a, b) => isKind(b) - isKind(a));
}

/** The type that cells entered in a column are read for; null takes them as they are. */
export function declaredType(column: GridColumn | undefined): string | null {
  const role = column?.role;
  return role?.role === 'value' && role.type.kind !== 'STRING' ? role.column.type : null;
}

export function cellProblem(cells: readonly Cell[], { role, position }: GridColumn): string | null {
  const reading = role && readDataCell(cells[position] ?? null, role);
  return reading && 'problem' in reading ? reading.problem : null;
}

/** A cell as it is typed: nothing is NULL, and two quotes are the empty string. */
export function typedText(cell: Cell): string {
  return cell === '' ? '""' : (cell ?? '');
}

export function typedCell(text: string): Cell {
  return text === '' ? null : text === '""' ? '' : text;
}
