import type { Cell, Column } from '@streamfiddle/core/tables';
import { parseEventTime } from '@streamfiddle/core/trace';
import { isNumeric, typeOf } from '@streamfiddle/table-data/cells';

/** Columns by position. A null `x` is the order of the rows. */
export interface ChartChoice {
  kind: 'line' | 'bars';
  x: number | null;
  y: number;
  split: number | null;
}

export interface ChartData {
  /** How `xs` is to be read: as epoch seconds, as numbers, or as places in `labels`. */
  axis: 'time' | 'number' | 'category';
  xs: number[];
  labels: string[];
  series: { name: string; ys: (number | null)[]; texts: (string | null)[] }[];
  /** Rows that have no place: past a limit, or covered by a later row with the same x. */
  leftOut: number;
}

/** As many as have colours of their own. */
const MAX_SERIES = 6;
const MAX_POINTS = { line: 2000, bars: 60 };

export function isNumber(column: Column): boolean {
  return isNumeric(typeOf(column));
}

function isTime(column: Column): boolean {
  return ['TIMESTAMP', 'TIMESTAMP_LTZ', 'DATE'].includes(typeOf(column).kind);
}

function indexOrNull(index: number): number | null {
  return index < 0 ? null : index;
}

/** Null where there is no number to draw. */
export function suggestChart(columns: readonly Column[]): ChartChoice | null {
  const y = columns.findLastIndex(isNumber);
  if (y < 0) return null;
  // Cumulating windows share their start.
  const end = columns.findIndex((column) => isTime(column) && column.name === 'window_end');
  const time = indexOrNull(end) ?? indexOrNull(columns.findIndex(isTime));
  const text = indexOrNull(columns.findIndex((column) => !isTime(column) && !isNumber(column)));
  if (time !== null) return { kind: 'line', x: time, y, split: text };
  const x = text ?? (y > 0 ? 0 : null);
  return { kind: x === null ? 'line' : 'bars', x, y, split: null };
}

/** Numbers only place marks; what is shown as text stays Flink's own. */
function toNumber(cell: Cell | undefined): number | null {
  const number = Number(cell ?? NaN);
  return Number.isFinite(number) ? number : null;
}

function toSeconds(cell: string): number | null {
  const time = parseEventTime(cell.length === 10 ? `${cell} 00:00` : cell);
  return time === null ? null : time / 1000;
}

export function chartData(
  columns: readonly Column[],
  rows: readonly (readonly Cell[])[],
  { kind, x, y, split }: ChartChoice,
): ChartData {
  const column = x === null ? undefined : columns[x];
  const scale = !column || isNumber(column) ? 'number' : isTime(column) ? 'time' : 'category';
  const points = new Map<string, { place: number; cells: Map<string, Cell> }>();
  const names = new Set<string>();
  const first = Math.max(0, rows.length - MAX_POINTS[kind] * MAX_SERIES);
  rows.slice(first).forEach((row, index) => {
    const label = x === null ? String(first + index + 1) : (row[x] ?? 'NULL');
    const name = split === null ? (columns[y]?.name ?? '') : (row[split] ?? 'NULL');
    const place =
      scale === 'category' ? points.size : scale === 'time' ? toSeconds(label) : toNumber(label);
    if (place === null || (!names.has(name) && names.size === MAX_SERIES)) return;
    names.add(name);
    const point = points.get(label) ?? { place, cells: new Map<string, Cell>() };
    points.set(label, point);
    point.cells.set(name, row[y] ?? null);
  });

  const shown = [...points].sort(([, a], [, b]) => a.place - b.place).slice(-MAX_POINTS[kind]);
  const axis = kind === 'bars' ? 'category' : scale;
  return {
    axis,
    xs: shown.map(([, { place }], index) => (axis === 'category' ? index : place)),
    labels: shown.map(([label]) => label),
    series: [...names].map((name) => {
      const texts = shown.map(([, { cells }]) => cells.get(name) ?? null);
      return { name, texts, ys: texts.map(toNumber) };
    }),
    leftOut: rows.length - shown.reduce((sum, [, { cells }]) => sum + cells.size, 0),
  };
}
