import type { TableUse } from '@streamfiddle/flink-pool';
import type { RunScope } from '../run-scope';

export interface TraceHindrances {
  /** Someone can send events in, and each is owed a step. */
  open: boolean;
  usesMiniBatch: boolean;
  generators: TableUse[];
}

/** Whether a streaming job is traced. Says why not, or what its steps will get wrong. */
export function decideToTrace(
  { open, usesMiniBatch, generators }: TraceHindrances,
  scope: RunScope,
): boolean {
  if (usesMiniBatch) {
    scope.notice(
      open
        ? 'Each step flushes the mini-batch, so this changelog shows updates that mini-batch would merge.'
        : 'This run is not traced: each step would flush the mini-batch and so change the changelog.',
    );
    return open;
  }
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
