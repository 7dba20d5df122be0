import type { ResultState, RunState } from '@streamfiddle/core/runs';
import { tableAsOf } from '$lib/results/table-as-of';
import { findUnmatched, type ComparedRow } from './differences';
import { planLines } from './plan-lines';

export type Aspect = 'errors' | 'types' | 'rows' | 'changelog' | 'plan';

/** What differs in one result. `changes` is how many of ours the other run's input accounts for. */
export function differingAspects(
  ours: RunState,
  theirs: RunState,
  index: number,
  changes = Infinity,
): Aspect[] {
  const [here, there] = [ours.results[index], theirs.results[index]];
  const errors = ours.error?.message !== theirs.error?.message;
  if (!here || !there) return errors ? ['errors'] : [];
  const length = Math.min(changes, here.changelog.length);
  const tableOf = (result: ResultState, upTo: number): ComparedRow[] =>
    tableAsOf(result, upTo).rows();
  const [ourRows, theirRows] = [tableOf(here, length), tableOf(there, there.changelog.length)];
  const unequal = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);
  const found: Record<Aspect, boolean> = {
    errors,
    types: unequal(typesOf(here), typesOf(there)),
    rows: ourRows.length !== theirRows.length || findUnmatched(ourRows, theirRows).includes(true),
    changelog: unequal(here.changelog.slice(0, length), there.changelog),
    plan: unequal(planLines(ours, index), planLines(theirs, index)),
  };
  return (Object.keys(found) as Aspect[]).filter((aspect) => found[aspect]);
}

export function typesOf({ columns }: ResultState): string[] {
  return columns.map(({ name, type }) => `${name} ${type}`);
}
