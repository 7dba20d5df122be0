import type { JobDescription } from '@streamfiddle/flink-pool';
import type { StatementTables } from '../tables/statement-tables';

/** How far a job can go before it is asked for, and still give what it would have given. */
export type HeadStart = 'none' | 'planned' | 'started';

export function headStartOf(
  { operators, feeds }: JobDescription,
  tables: StatementTables,
  /** Some of its rows are yet to be generated, or it may call a user's own function. */
  hasOwnDoings: boolean,
): HeadStart {
  const readsClock = operators.some((operator) => operator.readsClock);
  // In batch, planning fixes the time.
  if (tables.reachesKafka || (readsClock && tables.mode === 'batch')) return 'none';
  const sources = operators.filter(({ inputs }) => inputs.length === 0);
  const onlyWaitsToBeFed =
    tables.mode === 'streaming' &&
    !readsClock &&
    sources.length === feeds.length &&
    feeds.every(({ idleTimeoutMs }) => idleTimeoutMs === null) &&
    operators.every(({ intervalMs }) => intervalMs === undefined);
  return onlyWaitsToBeFed && !hasOwnDoings ? 'started' : 'planned';
}
