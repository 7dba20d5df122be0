import { formatEventTime, type InputProgress, type Waiting } from '@streamfiddle/core/trace';
import { isSource, readTiming, upstreamOf, type JobNode } from '../plan';
import { rows } from './blockage';
import type { JobSnapshot } from './job-snapshot';

/** The years 2001 to 2096 in epoch seconds. Read as milliseconds, they lie in early 1970. */
const PLAUSIBLE_SECONDS = { from: 1e9, to: 4e9 };

/** A timestamp is an outlier if it lies this far, and this many spreads, beyond all the others. */
const OUTLIER = { minimumMs: 3_600_000, spreads: 10 };

function findEpochSeconds(table: string, time: number | null): Waiting | null {
  if (time === null || time < PLAUSIBLE_SECONDS.from || time > PLAUSIBLE_SECONDS.to) return null;
  const message =
    `The event time of ${table} is ${formatEventTime(time)}: these look like epoch seconds read ` +
    `as milliseconds, so time moves a thousand times too slowly. As seconds, that is ` +
    `${formatEventTime(time * 1000)}. Use TO_TIMESTAMP_LTZ(column, 0).`;
  return { table, partition: null, message, needs: null, reason: 'epoch-seconds' };
}

/** How many rows came after the latest timestamp, if that one lies far beyond the rest. */
function rowsAfterOutlier(job: JobSnapshot, input: InputProgress, latest: number): number {
  const times = job.facts.steps.flatMap(({ event, table, eventTime }) =>
    event === 'row' && table === input.table && eventTime !== null ? [eventTime] : [],
  );
  if (times.length < input.rows) {
    // Without every row's time, it shows as most rows being late across a wide range.
    const range = latest - (input.earliestEventTime ?? latest);
    return input.lateRows * 2 > input.rows && range > 24 * OUTLIER.minimumMs ? input.lateRows : 0;
  }
  const others = times.filter((time) => time !== latest);
  const [first, last] = [Math.min(...others), Math.max(...others)];
  if (latest - last <= Math.max(OUTLIER.minimumMs, (last - first) * OUTLIER.spreads)) return 0;
  const after = times.slice(times.indexOf(latest)).filter((time) => time !== latest);
  return Math.min(after.length, input.lateRows);
}

function findFarFuture(job: JobSnapshot, input: InputProgress): Waiting | null {
  const { table, latestEventTime, lateRows, timeZone } = input;
  if (latestEventTime === null || lateRows === 0) return null;
  const late = rowsAfterOutlier(job, input, latestEventTime);
  if (late === 0) return null;
  const message =
    `A row of ${table} is stamped ${formatEventTime(latestEventTime, timeZone)}, far in the future ` +
    `of the others. It took the watermark with it, and a watermark never goes back, so ` +
    `${rows(late)} after it came late. Correct or remove that row: a WHERE clause does not help, ` +
    `because the watermark is made before it.`;
  return { table, partition: null, message, needs: null, reason: 'far-future' };
}

/** Inputs whose timestamps look wrong, among those that an event-time operator reads. */
export function findBadTimestamps(job: JobSnapshot): Waiting[] {
  const found = new Map<string, Waiting>();
  const check = (timed: JobNode, { operator: { table } }: JobNode): void => {
    if (table === null || found.has(table)) return;
    const input = job.input(table);
    const fault = input
      ? (findEpochSeconds(table, input.latestEventTime) ?? findFarFuture(job, input))
      : findEpochSeconds(table, job.counters(timed).watermark);
    if (fault) found.set(table, fault);
  };
  for (const timed of job.graph.filter(readTiming)) {
    for (const source of upstreamOf(timed).filter(isSource)) check(timed, source);
  }
  return [...found.values()];
}
