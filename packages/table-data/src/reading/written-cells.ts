import type { Cell } from '@streamfiddle/core/tables';
import { readCell } from '../cells/cell';
import { isNumeric, parseDataType } from '../cells/data-type';
import { habitsOf, type Question, type Spellings } from './habits';
import { decimalMarksOf, isAmbiguousNumber, suggestsGrouping } from './spelt-numbers';
import { isText, readTextColumn } from './text-column';
import type { RemarkDetails } from './typed-column';

export interface WrittenColumn {
  /** Null takes the cells as they are. */
  type: string | null;
  cells: Cell[];
}

export interface CellsReading {
  /** To be stored only if there is no question. A bad cell is as it was written. */
  columns: Cell[][];
  question: Question | null;
  /** What was assumed on the way. */
  remarks: string[];
}

export function questionOf({ option, written, readings }: RemarkDetails): Question | null {
  return option && written && readings ? { option, written, readings } : null;
}

/** Reads typed or pasted cells as an import would, for columns whose types are known. */
export function readWrittenCells(
  written: readonly WrittenColumn[],
  chosen: Spellings = {},
): CellsReading {
  const isRead = ({ type }: WrittenColumn): boolean => type !== null && !isText(type);
  const habits = habitsOf(
    written.filter(isRead).map(({ cells }) => cells),
    chosen,
    null,
  );
  const reading: CellsReading = { columns: [], question: null, remarks: [] };
  const remark = (_row: number, cause: string, details: RemarkDetails = {}): void => {
    reading.question ??= questionOf(details);
    if (!details.option && !details.badCells) reading.remarks.push(cause);
  };
  reading.columns = written.map(({ type: declared, cells }) => {
    if (declared === null) return cells;
    const type = parseDataType(declared);
    const read = readTextColumn({ name: '', cells, declared, marks: true, remark }, habits).cells;
    // A cell that already says the same keeps its spelling, unless that would be asked about again.
    // A DECIMAL shows its scale, so that a 950 does not cast doubt on the 1.200 above it.
    return cells.map((cell, row) => {
      const plain = readCell(cell, type);
      const same = 'value' in plain && plain.value === read[row] && !isAmbiguousNumber(cell);
      return same && type.kind !== 'DECIMAL' ? cell : (read[row] ?? null);
    });
  });
  return reading;
}

/**
 * Reads a stored column again for the type that it has now. Cells that fit stay as they are, but
 * for a 1.200 that may have come from where points group thousands: that is asked about.
 */
export function convertColumn(
  cells: Cell[],
  typeText: string,
  chosen: Spellings = {},
): CellsReading {
  const type = parseDataType(typeText);
  const isBad = cells.map((cell) => cell !== null && 'problem' in readCell(cell, type));
  const marks = decimalMarksOf(cells);
  const doubted =
    isNumeric(type) &&
    !marks.includes('point') &&
    (marks.length > 0 ? cells.some(isAmbiguousNumber) : suggestsGrouping(cells));
  const taken = cells.map((cell, row) => (isBad[row] || doubted ? cell : null));
  const fitting = taken.map((cell, row) => (isBad[row] ? null : cell));
  const bad = taken.map((cell, row) => (isBad[row] ? cell : null));
  // Apart, so that the bad cells do not settle the value of one that counts as a number today.
  const [first, second] = [fitting, bad].map((part) =>
    readWrittenCells([{ type: typeText, cells: part }], chosen),
  ) as [CellsReading, CellsReading];
  const converted = cells.map((cell, row) =>
    taken[row] === null ? cell : ((isBad[row] ? second : first).columns[0]?.[row] ?? null),
  );
  return {
    columns: [converted],
    question: first.question ?? second.question,
    remarks: second.remarks,
  };
}
