import type { Cell, ChangeKind, Column } from '@streamfiddle/core/tables';
import { typeOf } from '@streamfiddle/table-data/cells';
import { shortType } from '$lib/ui/column-type';

/** One line of the Table or Changelog view. */
export interface GridRow {
  /** Stays the same while the row is updated. */
  id: number;
  values: Cell[];
  /** The index in the changelog of the change that wrote it. */
  change: number;
  kind?: ChangeKind;
  /** The values of the other half of an update. */
  counterpart?: Cell[] | undefined;
  /** The other half of the update is the next line. */
  joinsNext?: boolean;
}

const NARROWEST = 8;
const WIDEST = 64;
/** Types are set smaller than values. */
const TYPE_SCALE = 0.85;

/** Whether a row has a value that its one line cannot show whole. */
export function isCutShort({ values }: GridRow): boolean {
  return values.some((value) => displayWidth(value) >= WIDEST || value?.includes('\n'));
}

/**
 * Gives each drawn row a slot to be keyed by. A row keeps its slot while it is drawn, and a new row
 * takes one that was left, since refilling a line costs far less than making one.
 */
export function slotAssigner(): (rows: GridRow[]) => { slot: number; row: GridRow }[] {
  let slots = new Map<number, number>();
  let made = 0;
  return (rows) => {
    const drawn = new Set(rows.map(({ id }) => id));
    const left = [...slots].flatMap(([id, slot]) => (drawn.has(id) ? [] : [slot]));
    const placed = rows.map((row) => ({ row, slot: slots.get(row.id) ?? left.shift() ?? made++ }));
    slots = new Map(placed.map(({ row, slot }) => [row.id, slot]));
    return placed;
  };
}

/** Gives widths in characters that fit all the rows it has seen, so columns never shrink. */
export function columnSizer(): (columns: Column[], rows: GridRow[]) => number[] {
  let widths: number[] = [];
  return (columns, rows) => (widths = widen(widths, columns, rows));
}

function widen(widths: number[], columns: Column[], rows: GridRow[]): number[] {
  return columns.map((column, index) => {
    const heading = Math.max(
      column.name.length,
      Math.min(shortType(column).length * TYPE_SCALE, 20),
    );
    const longest = Math.max(
      heading,
      usualWidth(column),
      ...rows.map(({ values }) => displayWidth(values[index])),
    );
    const current = widths[index] ?? NARROWEST;
    // Room to spare, so that a counter gaining a digit moves nothing.
    return longest > current ? Math.min(Math.ceil(longest) + 1, WIDEST) : current;
  });
}

/** Known before the first row, so that the headings stay put when it comes. */
function usualWidth(column: Column): number {
  const type = typeOf(column);
  if (type.kind === 'TIMESTAMP' || type.kind === 'TIMESTAMP_LTZ') {
    return '2024-01-01 10:00:00.'.length + type.precision;
  }
  return type.kind === 'DATE' || type.kind === 'STRING' ? 12 : 0;
}

/** East Asian letters and emoji take about two cells. */
function displayWidth(value: Cell | undefined): number {
  const text = value?.slice(0, WIDEST) ?? '';
  return text.length + (text.match(/[\u2e80-\ud7ff\uff00-\uff60]/g)?.length ?? 0);
}
