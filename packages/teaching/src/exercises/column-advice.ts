import type { Change, Column } from '@streamfiddle/core/tables';
import { cellMeaning, typeFamily } from './cell-meaning';

/** One side of a comparison. Both sides have the same number of columns. */
export interface Side {
  columns: Column[];
  rows: Change[];
}

/** For each column, a text that is equal where two columns hold the same values in any order. */
function contents({ columns, rows }: Side, comparedWith = columns): string[] {
  return columns.map((column, index) => {
    const meaning = cellMeaning(column, comparedWith[index] ?? column);
    return rows
      .map(({ values }) => JSON.stringify(meaning(values[index] ?? null)))
      .sort()
      .join();
  });
}

function isShuffled(expected: string[], actual: string[]): boolean {
  const sorted = actual.toSorted();
  return (
    expected.some((item, index) => item !== actual[index]) &&
    expected.toSorted().every((item, index) => item === sorted[index])
  );
}

/** Whether the right columns are there in another order, going by their names or their values. */
export function hasShuffledColumns(expected: Side, actual: Side): boolean {
  const names = ({ columns }: Side): string[] => columns.map(({ name }) => name);
  return (
    isShuffled(names(expected), names(actual)) || isShuffled(contents(expected), contents(actual))
  );
}

/** Where only one column holds other values than it should, a sentence that points to it. */
export function pointToColumn(expected: Side, actual: Side): string | null {
  if (expected.rows.length !== actual.rows.length) return null;
  const given = contents(actual, expected.columns);
  const [index, ...more] = contents(expected, actual.columns).flatMap((text, at) =>
    text === given[at] ? [] : at,
  );
  if (index === undefined || more.length > 0) return null;

  const [wanted, found] = [expected, actual].map(
    ({ columns }) => columns[index] && typeFamily(columns[index]),
  );
  if (wanted && found && wanted !== found) {
    return `Column ${index + 1} should be ${wanted}, and yours is ${found}.`;
  }
  return given.length > 1 ? `Look at column ${index + 1}.` : null;
}
