import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Cell } from '@streamfiddle/core/tables';
import { diffLines } from 'diff';

export type Mark = 'added' | 'removed' | null;

export interface MarkedLine {
  text: string;
  mark: Mark;
}

export interface MarkedRow {
  values: Cell[];
  mark: Mark;
}

/** Beyond this many changed lines, the texts are shown as wholly different, which is quick. */
const MAX_EDITS = 1000;

function linesOf(text: string, mark: Mark): MarkedLine[] {
  return text === ''
    ? []
    : text
        .replace(/\n$/, '')
        .split('\n')
        .map((line) => ({ text: line, mark }));
}

export function markLines(before: string, after: string): MarkedLine[] {
  const changes = diffLines(before, after, { maxEditLength: MAX_EDITS, ignoreNewlineAtEof: true });
  if (!changes) return [...linesOf(before, 'removed'), ...linesOf(after, 'added')];
  return changes.flatMap(({ value, added, removed }) =>
    linesOf(value, added ? 'added' : removed ? 'removed' : null),
  );
}

/** Order does not count, and equal rows do, one for one. Differing rows come first. */
export function markRows(before: Cell[][], after: Cell[][]): MarkedRow[] {
  const unmatched = new Map<string, Cell[][]>();
  for (const values of before) {
    const key = JSON.stringify(values);
    const equal = unmatched.get(key);
    if (equal) equal.push(values);
    else unmatched.set(key, [values]);
  }
  const later = after.map((values): MarkedRow => {
    return { values, mark: unmatched.get(JSON.stringify(values))?.pop() ? null : 'added' };
  });
  return [
    ...[...unmatched.values()].flat().map((values): MarkedRow => ({ values, mark: 'removed' })),
    ...later.filter(({ mark }) => mark),
    ...later.filter(({ mark }) => !mark),
  ];
}

/** What differs apart from the SQL, a sentence each. */
export function otherChanges(before: Fiddle, after: Fiddle): string[] {
  const tables = new Set([...Object.keys(before.data), ...Object.keys(after.data)]);
  return [
    ...(before.mode === after.mode ? [] : [`The mode went from ${before.mode} to ${after.mode}.`]),
    ...(before.keepOpen === after.keepOpen
      ? []
      : [`The input is ${after.keepOpen ? 'now' : 'no longer'} kept open.`]),
    ...[...tables]
      .filter((table) => before.data[table] !== after.data[table])
      .map((table) => `The data of ${table} differs.`),
  ];
}
