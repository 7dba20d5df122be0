import {
  choiceInWords,
  differingChoices,
  messagesByTable,
  type Fiddle,
} from '@streamfiddle/core/fiddles';
import type { Cell } from '@streamfiddle/core/tables';
import { diffLines } from 'diff';
import { findUnmatched, type ComparedRow } from '$lib/compare/differences';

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

/** Differing rows come first. */
export function markRows(before: Cell[][], after: Cell[][]): MarkedRow[] {
  const marked = (rows: Cell[][], others: Cell[][], mark: Mark): MarkedRow[] => {
    const asRows = (table: Cell[][]): ComparedRow[] => table.map((values) => ({ values }));
    const unmatched = findUnmatched(asRows(rows), asRows(others));
    return rows.map((values, index) => ({ values, mark: unmatched[index] ? mark : null }));
  };
  const later = marked(after, before, 'added');
  return [
    ...[...marked(before, after, 'removed'), ...later].filter(({ mark }) => mark),
    ...later.filter(({ mark }) => !mark),
  ];
}

/** What differs apart from the SQL, a sentence each. */
export function otherChanges(before: Fiddle, after: Fiddle): string[] {
  const tables = new Set([...Object.keys(before.data), ...Object.keys(after.data)]);
  const [had, has] = [new Map(messagesByTable(before)), new Map(messagesByTable(after))];
  return [
    ...(before.mode === after.mode ? [] : [`The mode went from ${before.mode} to ${after.mode}.`]),
    ...(before.keepOpen === after.keepOpen
      ? []
      : [`The input is ${after.keepOpen ? 'now' : 'no longer'} kept open.`]),
    ...differingChoices(before, after).map(
      (name) => `It now runs with ${choiceInWords(after, name)}.`,
    ),
    ...[...new Set([...had.keys(), ...has.keys()])]
      .filter((table) => JSON.stringify(had.get(table)) !== JSON.stringify(has.get(table)))
      .map((table) => `The messages of ${table} differ.`),
    ...[...tables]
      .filter((table) => before.data[table] !== after.data[table])
      .map((table) => `The data of ${table} differs.`),
  ];
}
