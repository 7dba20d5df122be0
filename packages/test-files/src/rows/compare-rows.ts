import type { ResultState } from '@streamfiddle/core/runs';
import type { Cell, Change, Column } from '@streamfiddle/core/tables';
import { typeOf } from '@streamfiddle/table-data/cells';
import { cellIdentity, cellMisfit } from './cell-identity';
import type { ExpectedRows } from './expected-rows';

export interface ComparedRow extends Change {
  /** Equal for cells that are the same value. */
  identities: Cell[];
  /** Its index among the expected rows, or in the result's changelog. */
  index: number;
}

export interface RowComparison {
  columns: Column[];
  actual: ComparedRow[];
  missing: ComparedRow[];
  unexpected: ComparedRow[];
  /** The right changes came in the wrong order: the first two that differ. */
  disorder: { expected: ComparedRow; actual: ComparedRow } | null;
  /** Why an expected cell can never be matched. */
  misfits: string[];
  agrees: boolean;
}

export interface CompareOptions {
  isChangelog: boolean;
  /** The session's time zone. */
  zone: string;
  /** The changelog's length after each step, if the result was traced. */
  stepEnds: readonly number[];
}

const keyOf = ({ kind, identities }: ComparedRow): string => JSON.stringify([kind, identities]);

/** Each row cancels exactly one equal row. */
function subtract(from: ComparedRow[], taken: ComparedRow[]): ComparedRow[] {
  const counts = new Map<string, number>();
  for (const key of taken.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return from.filter((row) => {
    const left = counts.get(keyOf(row)) ?? 0;
    counts.set(keyOf(row), left - 1);
    return left <= 0;
  });
}

/** Flink promises no order among the rows that one event inserts, such as those of a window. */
function findDisorder(
  expected: ComparedRow[],
  actual: ComparedRow[],
  stepEnds: readonly number[],
): RowComparison['disorder'] {
  const ends = new Set(stepEnds);
  const stepped = stepEnds.at(-1) ?? 0;
  for (let from = 0, to = 1; from < actual.length; from = to++) {
    while (
      to < stepped &&
      !ends.has(to) &&
      actual[from]?.kind === '+I' &&
      actual[to]?.kind === '+I'
    )
      to++;
    const [wanted, got] = [expected.slice(from, to), actual.slice(from, to)];
    const [[first], [other]] = [subtract(wanted, got), subtract(got, wanted)];
    if (first && other) return { expected: first, actual: other };
  }
  return null;
}

function misfitsOf(missing: ComparedRow[], columns: Column[]): string[] {
  return columns.flatMap((column, at) => {
    const type = typeOf(column);
    const problem = missing.map(({ values }) => cellMisfit(values[at] ?? null, type)).find(Boolean);
    return problem ? [`In ${column.name}, the expected ${problem}.`] : [];
  });
}

/** A table is compared in any order, and a changelog in its own. Only the expected columns count. */
export function compareRows(
  { positions, changes }: Pick<ExpectedRows, 'positions' | 'changes'>,
  result: Pick<ResultState, 'columns' | 'changelog' | 'table'>,
  { isChangelog, zone, stepEnds }: CompareOptions,
): RowComparison {
  const columns = positions.flatMap((position) => result.columns[position] ?? []);
  const types = columns.map(typeOf);
  const compared = ({ kind, values }: Change, index: number): ComparedRow => ({
    kind,
    values,
    index,
    identities: types.map((type, at) => cellIdentity(values[at] ?? null, type, zone)),
  });
  const projected = (kind: Change['kind'], cells: Cell[], index: number): ComparedRow =>
    compared({ kind, values: positions.map((position) => cells[position] ?? null) }, index);
  const expected = changes.map(compared);
  const actual = isChangelog
    ? result.changelog.map(({ kind, values }, index) => projected(kind, values, index))
    : result.table.rows().map(({ values, change }) => projected('+I', values, change));
  const [missing, unexpected] = [subtract(expected, actual), subtract(actual, expected)];
  const hasAll = missing.length === 0 && unexpected.length === 0;
  const disorder = hasAll && isChangelog ? findDisorder(expected, actual, stepEnds) : null;
  const misfits = misfitsOf(missing, columns);
  return { columns, actual, missing, unexpected, disorder, misfits, agrees: hasAll && !disorder };
}
