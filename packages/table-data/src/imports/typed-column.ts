import type { Cell } from '@streamfiddle/core/tables';
import { readCell } from '../cells/cell';
import { quoted } from '../cells/cell-problem';
import { parseDataType } from '../cells/data-type';
import type { ImportNotice } from './import-schema';

export interface TypedColumn {
  type: string;
  cells: Cell[];
}

/** A column while its type is sought. */
export interface ColumnDraft {
  name: string;
  /** Trimmed, and null where the cell is blank or only says that it has no value. */
  cells: Cell[];
  /** Tells the user about a cell; `row` counts from 0. */
  remark(row: number, cause: string, option?: ImportNotice['option']): void;
}

/** A column's type and cells; `text` if it looks like that kind but cannot be; null if unlike. */
export type Inference = TypedColumn | 'text' | null;

export const STAYS_TEXT = 'The column stays text.';

/** Reads each cell as one kind. Where most fit but not all, the first that does not is named. */
export function readAll<Value>(
  draft: ColumnDraft,
  kind: string,
  read: (text: string) => Value | null,
): (Value | null)[] | 'text' | null {
  const values: (Value | null)[] = [];
  const misfits: number[] = [];
  let fits = 0;
  for (const [row, cell] of draft.cells.entries()) {
    const value = cell === null ? null : read(cell);
    values.push(value);
    if (value !== null) fits++;
    else if (cell !== null) misfits.push(row);
    if (misfits.length > fits + 100) return null;
  }
  const [first] = misfits;
  if (fits === 0 || misfits.length > fits) return null;
  if (first === undefined) return values;
  const others = misfits.length > 1 ? `, nor are ${misfits.length - 1} more` : '';
  draft.remark(first, `${quoted(draft.cells[first] ?? '')} is not ${kind}${others}. ${STAYS_TEXT}`);
  return 'text';
}

/** The cells in the type's canonical text, unless one of them is no value of it. */
export function asType(draft: ColumnDraft, typeText: string, texts: Cell[]): TypedColumn | 'text' {
  const type = parseDataType(typeText);
  const cells: Cell[] = [];
  for (const [row, text] of texts.entries()) {
    const reading = readCell(text, type);
    if ('problem' in reading) {
      const written = draft.cells[row] ?? '';
      const source = written === text ? '' : `reading ${quoted(written)}, `;
      draft.remark(row, `${source}${reading.problem}. ${STAYS_TEXT}`);
      return 'text';
    }
    cells.push(reading.value);
  }
  return { type: typeText, cells };
}
