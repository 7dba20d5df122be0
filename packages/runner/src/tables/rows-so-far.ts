import type { TableUse } from '@streamfiddle/flink-pool';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RunScope } from '../run-scope';
import type { Reading } from './statement-tables';
import type { TableLog } from './table-log';

/** An INSERT may have nothing to write for a long time, as when its first window is open. */
const FIRST_ROWS_PATIENCE_MS = 3000;

async function firstRows(log: TableLog, signal: AbortSignal): Promise<void> {
  const arrived = new AbortController();
  const stop = (): void => arrived.abort();
  const unfollow = log.follow({ onRows: stop, onClose: stop });
  const either = AbortSignal.any([signal, arrived.signal]);
  await sleep(FIRST_ROWS_PATIENCE_MS, undefined, { signal: either }).catch(() => undefined);
  unfollow();
  signal.throwIfAborted();
}

/**
 * A batch read takes a table as it is, and a script gets to it sooner than a person would. So where
 * an endless INSERT is only starting, the read waits for its first rows.
 */
export async function awaitRowsSoFar(
  readings: Iterable<Reading>,
  scope: RunScope,
  writersAreAtRest: boolean,
): Promise<void> {
  const written = [...readings].filter(
    ({ snapshot, log }) => snapshot && log.isSuppliedBy('writer', 'updating-writer'),
  );
  for (const { table } of written) {
    scope.notice(
      `${table.name} is still being written, so a batch read gives what it holds at that moment.`,
      table.name,
    );
  }
  if (writersAreAtRest) return;
  const empty = written.filter(({ log }) => log.rows.length === 0);
  await Promise.all(empty.map(({ log }) => firstRows(log, scope.signal)));
}

/** Whether a generator is paced to take longer than the run may, so that nothing can wait for it. */
export function outlasts({ table: { options } }: TableUse, seconds: number): boolean {
  return Number(options['number-of-rows']) / Number(options['rows-per-second']) > seconds;
}
