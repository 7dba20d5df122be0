import { ChangelogTable, type ResultState } from '@streamfiddle/core/runs';

/** A result's table after the first `length` changes. */
export function tableAsOf({ changelog, key, table }: ResultState, length: number): ChangelogTable {
  if (length >= changelog.length) return table;
  const earlier = new ChangelogTable(key);
  for (const change of changelog.slice(0, length)) earlier.apply(change);
  return earlier;
}
