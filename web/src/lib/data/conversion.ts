import type { Cell } from '@streamfiddle/core/tables';
import type { PlacedRow } from '@streamfiddle/document';
import { convertColumn } from '@streamfiddle/table-data/reading';
import { declaredType, type GridColumn } from './grid-columns';
import type { Place } from './sheet-editor.svelte';

export interface Conversion {
  column: GridColumn;
  from: string;
  /** Null where that is still to be asked. */
  to: Cell;
}

const SAMPLE_ROWS = 100;

/** The first column whose cells are spelt for another type or country, with one as an example. */
export function findConversion(
  columns: readonly GridColumn[],
  rows: readonly PlacedRow[],
  problems: readonly Place[],
): Conversion | null {
  const badRows = new Map<number, number[]>();
  for (const { row, column } of problems) {
    const bad = badRows.get(column) ?? [];
    if (bad.length < SAMPLE_ROWS) badRows.set(column, [...bad, row]);
  }
  const top = rows.slice(0, SAMPLE_ROWS);
  for (const [at, column] of columns.entries()) {
    const type = declaredType(column);
    const bad = badRows.get(at) ?? [];
    const sample = [...top, ...bad.map((row) => rows[row])];
    const cells = sample.map((row) => row?.cells[column.position] ?? null);
    // A 1.200 is no bad cell, and may still be a thousand times too small.
    if (!type || (bad.length === 0 && !cells.some((cell) => /\.\d\d0$/.test(cell ?? '')))) continue;
    const {
      columns: [converted = []],
      question,
    } = convertColumn(cells, type);
    if (question) return { column, from: question.written, to: null };
    const changed = cells.findIndex((cell, row) => cell !== converted[row]);
    const from = cells[changed];
    if (from) return { column, from, to: converted[changed] ?? 'NULL' };
  }
  return null;
}
