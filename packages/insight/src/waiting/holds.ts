import {
  firstOpenWindow,
  readTiming,
  tablesFeeding,
  type AlignedShape,
  type JobNode,
  type Timing,
  type WindowSpec,
} from '../plan';
import type { Due } from './due';
import type { JobSnapshot } from './job-snapshot';
import { outerJoinDues } from './outer-join';

/** Rows that an operator keeps back. */
export interface Hold extends Due {
  node: JobNode;
  timing: Timing;
}

function earliest<Item extends Due>(candidates: Item[]): Item | null {
  return candidates.reduce<Item | null>(
    (best, next) => (best && best.due <= next.due ? best : next),
    null,
  );
}

function sureAt(due: number | null): Due[] {
  return due === null ? [] : [{ due, sure: true }];
}

function closingOf(job: JobSnapshot, node: JobNode, shape: AlignedShape, time: number): Due[] {
  const window = firstOpenWindow(shape, time, job.counters(node).watermark, job.timeZone(node));
  return sureAt(window && window.end - 1);
}

/** Between checkpoints a window aggregate buffers rows and has no timer for them yet. */
function bufferedDue(job: JobSnapshot, node: JobNode, shape: AlignedShape): Due[] {
  const local = node.inputs.find((input) => input.operator.kind === 'local-window-aggregate');
  const { watermark } = job.counters(node);
  if (job.counters(local ?? node).rowsIn === 0) return [];
  const times = tablesFeeding(node).flatMap((table) => job.input(table)?.earliestEventTime ?? []);
  const time = Math.max(
    watermark === null ? -Infinity : watermark + 1,
    times.length > 0 ? Math.min(...times) : -Infinity,
  );
  if (!Number.isFinite(time)) return [];
  return closingOf(job, node, shape, time).map(({ due }) => ({ due, sure: false }));
}

function windowDues(job: JobSnapshot, node: JobNode, { shape }: WindowSpec): Due[] {
  const { nextTimer } = job.counters(node);
  if (shape.kind === 'session') return sureAt(nextTimer);
  // After a hopping window fires, Flink sets a timer for the next one even if that is empty.
  const arrivals = shape.kind === 'hop' ? job.arrivals(node) : null;
  if (arrivals) return arrivals.flatMap(({ eventTime }) => closingOf(job, node, shape, eventTime));
  return nextTimer !== null || job.isStepped(node)
    ? sureAt(nextTimer)
    : bufferedDue(job, node, shape);
}

/** A temporal join also sets timers to clear out versions, so the rows it holds are looked up. */
function temporalJoinDues(job: JobSnapshot, node: JobNode): Due[] {
  const { watermark, nextTimer, rowsOut } = job.counters(node);
  const probe = node.inputs.slice(0, 1);
  const arrivals = job.arrivals(node, probe);
  if (!arrivals) {
    const holding = probe.some((input) => job.counters(input).rowsOut > rowsOut);
    return holding && nextTimer !== null ? [{ due: nextTimer, sure: false }] : [];
  }
  // A late row is not dropped: it is joined when the watermark next moves.
  return arrivals
    .filter((row) => watermark === null || row.eventTime > watermark || row.watermark === watermark)
    .flatMap((row) => sureAt(row.eventTime));
}

function heldTimes(job: JobSnapshot, node: JobNode): number[] | undefined {
  const watermark = job.counters(node).watermark ?? -Infinity;
  return job
    .arrivals(node)
    ?.map((row) => row.eventTime)
    .filter((time) => time > watermark);
}

function ownDues(job: JobSnapshot, node: JobNode, timing: Timing): Due[] {
  const { nextTimer, rowsIn, rowsOut, dropped } = job.counters(node);
  switch (timing.kind) {
    case 'window':
      return windowDues(job, node, timing.window);
    case 'temporal-join':
      return temporalJoinDues(job, node);
    case 'ordering':
      // An OVER window with a range also sets timers to clear out old rows.
      if (node.operator.kind !== 'over-aggregate') return sureAt(nextTimer);
      if (rowsIn - (dropped ?? 0) <= rowsOut) return [];
      return heldTimes(job, node)?.flatMap(sureAt) ?? sureAt(nextTimer);
    case 'pattern': {
      // Any of the held rows may complete a match, so ask for the watermark that frees them all.
      const times = heldTimes(job, node) ?? (nextTimer === null ? [] : [nextTimer]);
      return times.length > 0 ? [{ due: Math.max(...times), sure: false }] : [];
    }
    case 'outer-interval-join':
      return outerJoinDues(job, node);
  }
}

/** When this operator lets go of a row that an earlier one has yet to release to it. */
function inheritedDues(job: JobSnapshot, node: JobNode, timing: Timing, earlier: Hold): Due[] {
  // An outer join's row is older than the watermark that releases it, so `due` is not its time.
  const kinds = [earlier.timing.kind, timing.kind];
  const sure = earlier.sure && !kinds.includes('pattern') && !kinds.includes('outer-interval-join');
  if (timing.kind !== 'window') return [{ due: earlier.due, sure }];
  const { shape } = timing.window;
  if (
    earlier.timing.kind === 'window' &&
    JSON.stringify(earlier.timing.window.shape) === JSON.stringify(shape) &&
    !timing.window.assigns
  ) {
    return [{ due: earlier.due, sure }];
  }
  if (shape.kind === 'session') return [{ due: earlier.due + shape.gapMs - 1, sure: false }];
  return closingOf(job, node, shape, earlier.due).map(({ due }) => ({ due, sure }));
}

/** For each node, the holds nearest to it: releasing any of them brings it a row. */
export function findHolds(job: JobSnapshot): Map<JobNode, Hold[]> {
  const holds = new Map<JobNode, Hold[]>();
  for (const node of job.graph) {
    const timing = readTiming(node);
    // A new version makes a temporal join emit nothing.
    const inputs = timing?.kind === 'temporal-join' ? node.inputs.slice(0, 1) : node.inputs;
    const earlier = [...new Set(inputs.flatMap((input) => holds.get(input) ?? []))];
    if (!timing) {
      holds.set(node, earlier);
      continue;
    }
    const first = earliest([
      ...ownDues(job, node, timing),
      ...earlier.flatMap((hold) => inheritedDues(job, node, timing, hold)),
    ]);
    // A timer in the past fires when the watermark next moves.
    const soonest = (job.counters(node).watermark ?? -Infinity) + 1;
    holds.set(
      node,
      first ? [{ node, timing, due: Math.max(first.due, soonest), sure: first.sure }] : [],
    );
  }
  return holds;
}
