import type { Waiting } from '@streamfiddle/core/trace';
import { isSink } from '../plan';
import { findBlockages } from './blockage';
import { findHolds } from './holds';
import { JobSnapshot, type JobFacts } from './job-snapshot';
import { findLaggards } from './laggards';
import { findBadTimestamps } from './timestamps';

function distinctBy(entries: Waiting[], identify: (entry: Waiting) => string): Waiting[] {
  const identities = entries.map(identify);
  return entries.filter((entry, index) => identities.indexOf(identify(entry)) === index);
}

/**
 * Says why a job has produced nothing, or what its next result waits for. Where several inputs hold
 * time back, each has an entry, and the result comes once every one has had the event it needs.
 */
export function explainSilence(facts: JobFacts): Waiting[] {
  const job = new JobSnapshot(facts);
  const holds = findHolds(job);
  const laggards: Waiting[] = [];
  const blockages: Waiting[] = [];
  for (const sink of job.graph.filter(isSink)) {
    const silent = job.counters(sink).rowsIn === 0;
    for (const hold of (holds.get(sink) ?? []).toSorted(
      (a, b) => Number(b.sure) - Number(a.sure) || a.due - b.due,
    )) {
      laggards.push(...findLaggards(job, hold, silent));
    }
    if (silent) blockages.push(...findBlockages(job, sink, holds));
  }

  const waiting = distinctBy(laggards, ({ table, partition }) =>
    JSON.stringify([table, partition]),
  );
  const lagging = new Set(waiting.map(({ table }) => table));
  const stops = distinctBy(blockages, ({ message }) => message);
  // Where rows have been released and came to nothing, releasing more is the lesser matter.
  waiting.unshift(...stops.filter(({ reason }) => reason !== 'empty-input'));
  waiting.push(
    ...stops.filter(({ reason, table }) => reason === 'empty-input' && !lagging.has(table)),
  );
  // A wrong timestamp is the real cause, so it leads the entry for its table.
  for (const fault of findBadTimestamps(job)) {
    const entry = waiting.find(
      ({ table, reason }) => table === fault.table && reason === 'watermark',
    );
    if (entry)
      Object.assign(entry, { message: `${fault.message} ${entry.message}`, reason: fault.reason });
    else waiting.unshift(fault);
  }
  return waiting;
}
