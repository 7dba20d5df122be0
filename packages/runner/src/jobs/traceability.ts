import type { TableUse } from '@streamfiddle/flink-pool';
import type { RunScope } from '../run-scope';

/**
 * Whether a streaming job is traced. Says why not, or what its steps will get wrong. With `open`,
 * someone can send events in, and each is owed a step.
 */
export function decideToTrace(generators: TableUse[], open: boolean, scope: RunScope): boolean {
  const name = generators[0]?.table.name;
  if (name === undefined) return true;
  const consequence = open
    ? 'a step may count rows that it did not cause'
    : 'this run is not traced';
  scope.notice(
    `${name} makes its rows at its own pace, so ${consequence}. Freeze them into table data to step through them.`,
    name,
  );
  return open;
}
