import type { Cell, ChangeKind } from '@streamfiddle/core/tables';

export interface ComparedRow {
  kind?: ChangeKind;
  values: Cell[];
}

function identify({ kind, values }: ComparedRow): string {
  return JSON.stringify([kind, values]);
}

/** Which rows have no equal among the others. Order does not count; how often a row occurs does. */
export function findUnmatched(
  rows: readonly ComparedRow[],
  others: readonly ComparedRow[],
): boolean[] {
  const unused = new Map<string, number>();
  for (const identity of others.map(identify))
    unused.set(identity, (unused.get(identity) ?? 0) + 1);
  return rows.map(identify).map((identity) => {
    const left = unused.get(identity) ?? 0;
    unused.set(identity, left - 1);
    return left <= 0;
  });
}
