import { ChangelogTable, type ResultState } from '@streamfiddle/core/runs';

/**
 * Drops all but a result's latest `kept` changes, once it has twice as many. The table stays whole
 * while it is small, as an aggregate's is; otherwise it too holds only what those changes wrote.
 */
export function trimmed(result: ResultState, kept: number): ResultState {
  if (result.changelog.length < 2 * kept) return result;
  const changelog = result.changelog.slice(-kept);
  if (result.table.size <= kept) return { ...result, changelog };
  const table = new ChangelogTable(result.key);
  for (const change of changelog) table.apply(change);
  return { ...result, changelog, table };
}
