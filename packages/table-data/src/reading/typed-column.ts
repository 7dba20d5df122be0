import type { Cell } from '@streamfiddle/core/tables';
import { readCell } from '../cells/cell';
import { quoted } from '../cells/cell-problem';
import { parseDataType } from '../cells/data-type';
import type { ImportNotice } from '../imports/import-schema';
import { isPlaceholder } from './missing-values';

export interface TypedColumn {
  type: string;
  cells: Cell[];
}

export type RemarkDetails = Pick<
  ImportNotice,
  'option' | 'written' | 'readings' | 'badCells' | 'orType'
>;

/** A column while it is read. */
export interface ColumnDraft {
  name: string;
  /** Trimmed, and null where the cell is blank or only says that it has no value. */
  cells: Cell[];
  /** The type that it must have; null while that is sought. */
  declared: string | null;
  /** Someone will see its bad cells marked, and can mend them. */
  marks: boolean;
  /** Tells the user about a cell; `row` counts from 0. */
  remark(row: number, cause: string, details?: RemarkDetails): void;
}

/** A column's type and cells; `text` if it looks like that kind but cannot be; null if unlike. */
export type Inference = TypedColumn | 'text' | null;

export const STAYS_TEXT = 'The column stays text.';

export function keepsBadCells({ marks, declared }: ColumnDraft): boolean {
  return marks || declared !== null;
}

/** Whether so many cells can be slips, rather than a sign that the column is text. */
export function areFew(misfits: number, fits: number): boolean {
  return misfits <= Math.max(1, fits / 2);
}

/**
 * Reads each cell as one kind, with null for a misfit. Where those keep the column from being of
 * that kind although most cells fit, the first is named.
 */
export function readAll<Value>(
  draft: ColumnDraft,
  kind: string,
  read: (text: string) => Value | null,
): (Value | null)[] | 'text' | null {
  if (draft.declared !== null)
    return draft.cells.map((cell) => (cell === null ? null : read(cell)));
  const values: (Value | null)[] = [];
  const misfits: number[] = [];
  let [fits, strangers] = [0, 0];
  for (const [row, cell] of draft.cells.entries()) {
    const value = cell === null ? null : read(cell);
    values.push(value);
    if (value !== null) fits++;
    else if (cell !== null) {
      misfits.push(row);
      if (!isPlaceholder(cell) && ++strangers > fits + 100) return null;
    }
  }
  const [first] = misfits;
  if (fits === 0 || strangers > fits) return null;
  if (first === undefined || (draft.marks && areFew(strangers, fits))) return values;
  const others = misfits.length > 1 ? `, nor are ${misfits.length - 1} more` : '';
  draft.remark(first, `${quoted(draft.cells[first] ?? '')} is not ${kind}${others}. ${STAYS_TEXT}`);
  return 'text';
}

/**
 * The cells in the type's canonical text. `texts` are the cells respelt, or null where that failed.
 * A cell that is no value of the type stays as written, or else makes the column text.
 */
export function asType(draft: ColumnDraft, typeText: string, texts: Cell[]): TypedColumn | 'text' {
  const type = { ...parseDataType(typeText), nullable: true };
  const cells: Cell[] = [];
  let first: { row: number; cause: string } | undefined;
  let badCells = 0;
  for (const [row, written] of draft.cells.entries()) {
    const text = texts[row] ?? written;
    const reading = readCell(text, type);
    if ('value' in reading) {
      cells.push(reading.value);
      continue;
    }
    const source = written === text ? '' : `reading ${quoted(written ?? '')}, `;
    first ??= { row, cause: source + reading.problem };
    badCells++;
    if (!keepsBadCells(draft)) break;
    // As written, a 1.200 that is too large for its column would pass for 1.2.
    cells.push('value' in readCell(written, type) ? text : written);
  }
  if (!first) return { type: typeText, cells };
  if (!keepsBadCells(draft)) {
    draft.remark(first.row, `${first.cause}. ${STAYS_TEXT}`);
    return 'text';
  }
  const others = badCells > 1 ? ` In all, ${badCells} cells do not fit ${typeText}.` : '';
  const details = draft.declared === null ? { badCells, orType: 'STRING' } : { badCells };
  draft.remark(first.row, `${first.cause}.${others}`, details);
  return { type: typeText, cells };
}
