import type { Cell } from '@streamfiddle/core/tables';
import type { CellProblem } from './cell-problem';
import type { DataType } from './data-type';
import { isNested, readNested } from './nested-value';
import { readScalar } from './scalar-value';

export type CellReading = { value: Cell } | CellProblem;

/**
 * Checks a cell against its column's type and gives the canonical text, which the engine parses:
 * Flink's display text for single values, JSON for those with parts. Nothing is rounded or cut.
 */
export function readCell(cell: Cell, type: DataType): CellReading {
  // Only a string can be blank or be the word NULL, so in other types these mean no value.
  if (cell === null || (type.kind !== 'STRING' && /^(null)?$/i.test(cell.trim()))) {
    return type.nullable ? { value: null } : { problem: 'it is empty, and the column is NOT NULL' };
  }
  const reading = isNested(type) ? readNested(cell, type) : readScalar(cell, type);
  return typeof reading === 'string' ? { value: reading } : reading;
}
