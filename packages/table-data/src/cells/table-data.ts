import type { Cell, ChangeKind, InputRow, Table } from '@streamfiddle/core/tables';
import { readCell, type CellReading } from './cell';
import { counted, refuse } from './cell-problem';
import { readCsv } from './csv';
import { DataBudget } from './data-budget';
import { typeOf } from './data-type';
import { CONTROL_COLUMNS, dataColumns, matchHeader, type HeaderRole } from './header';
import { readDigits } from './numbers';

export const CHANGE_KINDS: readonly ChangeKind[] = ['+I', '-U', '+U', '-D'];
/** The `_kind` of a row that is no event: only its `_wait` passes. */
export const WAIT_KIND = 'wait';
const SHORT_CELL = 4;

export class TableDataError extends Error {
  override readonly name = 'TableDataError';
  readonly table: string;
  /** Counts from 1 below the header, which is row 0. */
  readonly row: number;
  readonly column: string | null;
  override readonly cause: string;

  constructor(table: string, row: number, column: string | null, cause: string) {
    const place = row === 0 ? 'header' : `row ${row}`;
    super(`Data of ${table}, ${place}${column === null ? '' : `, column ${column}`}: ${cause}.`);
    this.table = table;
    this.row = row;
    this.column = column;
    this.cause = cause;
  }
}

/** Whether a `_kind` cell makes its row one in which only time passes. */
export function isWaitKind(cell: Cell | undefined): boolean {
  return cell?.trim().toLowerCase() === WAIT_KIND;
}

function readKind(text: string): CellReading {
  if (isWaitKind(text)) return { value: WAIT_KIND };
  const kind = CHANGE_KINDS.find((each) => each === text.toUpperCase());
  return kind ? { value: kind } : refuse(text, 'is not a change kind; use +I, -U, +U, -D or wait');
}

function readOrder(text: string): CellReading {
  const fits = readDigits(text) !== null && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER;
  return fits ? { value: text } : refuse(text, 'is not a number of at most 15 digits');
}

function readWait(text: string): CellReading {
  return /^\d{1,15}$/.test(text)
    ? { value: text }
    : refuse(text, 'is not a whole number of milliseconds, such as 500, of at most 15 digits');
}

/** Checks one cell of table data against what its column is to the table. */
export function readDataCell(cell: Cell, column: HeaderRole): CellReading {
  if (column.role === 'value') return readCell(cell, column.type);
  const text = cell?.trim();
  if (!text) return { value: null };
  if (column.role === '_kind') return readKind(text);
  if (column.role === '_wait') return readWait(text);
  return column.role === '_order' ? readOrder(text) : { value: text };
}

/** Data can have very many rows only if its cells are short, and then they repeat. */
function createCellReader(column: HeaderRole): (cell: Cell) => CellReading {
  const known = new Map<Cell, CellReading>();
  return (cell) => {
    if (cell !== null && cell.length > SHORT_CELL) return readDataCell(cell, column);
    let reading = known.get(cell);
    if (!reading) known.set(cell, (reading = readDataCell(cell, column)));
    return reading;
  };
}

interface RowReader {
  readRow: (cells: Cell[], row: number) => InputRow;
  isWait: (cells: Cell[]) => boolean;
}

function createRowReader(header: string[], table: Table): RowReader {
  // A longer header has a wrong name among these, and the rest need not be looked up.
  const roles = matchHeader(
    header.slice(0, table.columns.length + CONTROL_COLUMNS.length + 1),
    table,
  );
  roles.forEach((column, i) => {
    if (column.role !== 'unknown') return;
    throw new TableDataError(table.name, 0, header[i] || `${i + 1}`, column.problem);
  });
  const columns = dataColumns(table);
  const absent = columns.find(
    (column) =>
      !typeOf(column).nullable &&
      !roles.some((each) => each.role === 'value' && each.column === column),
  );
  const readers = roles.map(createCellReader);
  const blank: Cell[] = columns.map(() => null);
  const kindAt = roles.findIndex(({ role }) => role === '_kind');
  const isWait = (cells: Cell[]): boolean => isWaitKind(cells[kindAt]);
  const readRow = (cells: Cell[], row: number): InputRow => {
    const waits = isWait(cells);
    if (absent && !waits) {
      throw new TableDataError(table.name, 0, absent.name, 'it is missing, and it is NOT NULL');
    }
    if (cells.length !== header.length) {
      const found = `it has ${counted(cells.length, 'cell')} and the header has ${header.length}`;
      const advice = cells.length > header.length ? '; put quotes around a cell with a comma' : '';
      throw new TableDataError(table.name, row, null, found + advice);
    }
    const values = blank.slice();
    const input: InputRow = { kind: '+I', values, partition: null, order: null };
    roles.forEach((column, i) => {
      if (waits && column.role !== '_wait' && column.role !== '_order') {
        if (column.role !== 'value' || !cells[i]?.trim()) return;
        const cause = 'only time passes in a row whose _kind is wait, so it takes no values';
        throw new TableDataError(table.name, row, column.column.name, cause);
      }
      const reading = readers[i]?.(cells[i] ?? null) ?? { value: null };
      if ('problem' in reading) {
        const name = column.role === 'value' ? column.column.name : column.role;
        throw new TableDataError(table.name, row, name, reading.problem);
      }
      if (column.role === '_wait') input.waitMs = Number(reading.value ?? 0);
      if (reading.value === null) return;
      if (column.role === 'value') values[column.position] = reading.value;
      else if (column.role === '_kind') input.kind = reading.value as ChangeKind;
      else if (column.role === '_partition') input.partition = reading.value;
      else if (column.role === '_order') input.order = Number(reading.value);
    });
    return input;
  };
  return { readRow, isWait };
}

/** Time that passes apart from any row: at its `_order`, or else after every table's last row. */
export interface Pause {
  waitMs: number;
  order: number | null;
}

export interface TableInput {
  rows: InputRow[];
  pauses: Pause[];
}

/** A wait row with no `_order` of its own gives its time to the row that follows it. */
function separatePauses(lines: InputRow[], isWait: (line: number) => boolean): TableInput {
  const input: TableInput = { rows: [], pauses: [] };
  let carried = 0;
  lines.forEach((line, index) => {
    const waitMs = carried + (line.waitMs ?? 0);
    const isPause = isWait(index) && (line.order !== null || index === lines.length - 1);
    if (isPause) input.pauses.push({ waitMs, order: line.order });
    else if (!isWait(index)) input.rows.push(carried > 0 ? { ...line, waitMs } : line);
    carried = isWait(index) && !isPause ? waitMs : 0;
  });
  return input;
}

/** The rows of `readTableInput`. */
export function readTableData(csv: string, table: Table, budget?: DataBudget): InputRow[] {
  return readTableInput(csv, table, budget).rows;
}

/**
 * A table's input from its CSV text. Kinds are as written. The tables of one run share a budget.
 * Throws a TableDataError.
 */
export function readTableInput(
  csv: string,
  table: Table,
  budget = new DataBudget([csv]),
): TableInput {
  const width = dataColumns(table).length;
  const mostRows = budget.rowsLeft(width);
  const { header, rows, problem } = readCsv(csv, mostRows + 1);
  if (rows.length > mostRows) {
    throw new TableDataError(table.name, rows.length, null, budget.refusal(width));
  }
  budget.spend(rows.length, width);
  if (problem) {
    const column = problem.row === 0 ? null : (header[problem.column] ?? null);
    throw new TableDataError(table.name, problem.row, column, problem.cause);
  }
  const { readRow, isWait } = createRowReader(header, table);
  const lines = rows.map((cells, i) => Object.assign(readRow(cells, i + 1), { dataRow: i }));
  return separatePauses(lines, (i) => isWait(rows[i] ?? []));
}

/**
 * One event's canonical cells, from JSON values in column order or by column name. Throws a
 * TableDataError.
 */
export function readRowValues(values: unknown[] | Record<string, unknown>, table: Table): Cell[] {
  const names = Array.isArray(values)
    ? dataColumns(table).map((column) => column.name)
    : Object.keys(values);
  const given = Object.values(values);
  if (given.length !== names.length) {
    const cause = `it has ${counted(given.length, 'value')}; the table takes ${names.join(', ')}`;
    throw new TableDataError(table.name, 1, null, cause);
  }
  const cells = given.map((value, i) => {
    if (typeof value === 'number' && Number.isInteger(value) && !Number.isSafeInteger(value)) {
      const cause = 'a JSON number this long loses digits; send it as a string';
      throw new TableDataError(table.name, 1, names[i] ?? null, cause);
    }
    if (value === null || value === undefined) return null;
    return typeof value === 'string' ? value : JSON.stringify(value);
  });
  return createRowReader(names, table).readRow(cells, 1).values;
}
