import type { Operator } from '@streamfiddle/core/trace';
import type { Due } from '../lineage';
import {
  firstOpenWindow,
  kindOf,
  readTiming,
  tablesFeeding,
  type JobNode,
  type Timing,
} from '../plan';
import type { JobSnapshot } from './job-snapshot';

/** Rows that an operator keeps back. It is sure only if their release brings the result a row. */
export interface Hold extends Due {
  node: JobNode;
  timing: Timing;
  /** An operator after it may stop the rows. */
  mayStop?: true;
}

/** The first that is sure, or else the first. */
function best(candidates: Due[]): Due | null {
  const sure = candidates.filter((it) => it.sure);
  return (sure.length > 0 ? sure : candidates).reduce<Due | null>(
    (first, next) => (first && first.due <= next.due ? first : next),
    null,
  );
}

/** Whether a row that it is given on this side, or on any, may come to nothing. `isNew`: it has emitted none. */
export function mayStopRows(operator: Operator, side: number | null, isNew: boolean): boolean {
  const { kind, filter, joinType } = operator;
  if (filter !== undefined || kind === 'correlate' || kind === 'match') return true;
  if (kindOf(operator).joins)
    return joinType !== 'full' && (side === null || joinType !== (side === 0 ? 'left' : 'right'));
  return kindOf(operator).absorbs === true && !isNew;
}

/** With no recording there are only Flink's timers, some of which just clear out old rows. */
function timerDues(job: JobSnapshot, node: JobNode, timing: Timing): Due[] {
  const { nextTimer, rowsIn, rowsOut, dropped } = job.counters(node);
  const { kind, window } = node.operator;
  const given =
    timing.kind === 'temporal-join'
      ? node.inputs[0] && job.counters(node.inputs[0]).rowsOut
      : rowsIn;
  const emitsEach = timing.kind === 'temporal-join' || kind === 'over-aggregate';
  if (nextTimer === null || (emitsEach && (given ?? 0) - (dropped ?? 0) <= rowsOut)) return [];
  const closes = timing.kind === 'window' && kind !== 'window-join' && window?.shape.kind !== 'hop';
  return [{ due: nextTimer, sure: closes || kind === 'temporal-sort' }];
}

function ownDues(job: JobSnapshot, node: JobNode, timing: Timing): Due[] {
  const { nextTimer } = job.counters(node);
  const own = job.trail(node)?.dues?.(nextTimer);
  // A window in two phases holds its newest rows in the first.
  const first = node.inputs.find(({ operator }) => operator.kind === 'local-window-aggregate');
  const buffered = first ? job.trail(first)?.dues?.(nextTimer) : [];
  return own && buffered ? [...own, ...buffered] : timerDues(job, node, timing);
}

/** When this operator lets go of a row that an earlier one has yet to release to it. */
function inheritedDues(job: JobSnapshot, node: JobNode, timing: Timing, earlier: Hold): Due[] {
  // An outer join's row is older than the watermark that releases it, so `due` is not its time.
  const kinds = [earlier.timing.kind, timing.kind];
  const sure =
    earlier.sure && !kinds.includes('outer-interval-join') && !kinds.includes('conflicts');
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
  const window = firstOpenWindow(
    shape,
    earlier.due,
    job.counters(node).watermark,
    job.timeZone(node),
  );
  return window ? [{ due: window.end - 1, sure }] : [];
}

/** Where any watermark will do, the lowest that an input with rows can have. */
function firstWatermark(job: JobSnapshot, node: JobNode, { kind }: Timing): number {
  const lowest = tablesFeeding(node).flatMap((table) => {
    const { earliestEventTime = null, delayMs } = job.input(table) ?? {};
    return earliestEventTime === null ? [] : earliestEventTime - (delayMs ?? 0);
  });
  return kind === 'conflicts' && lowest.length > 0 ? Math.min(...lowest) : -Infinity;
}

function holdsBefore(job: JobSnapshot, node: JobNode, holds: Map<JobNode, Hold[]>): Hold[] {
  const { operator } = node;
  return node.inputs.flatMap((input, at) => {
    const side = operator.sides?.[at] ?? 0;
    // A new version makes a temporal join emit nothing.
    if (operator.kind === 'temporal-join' && side === 1) return [];
    const stops = mayStopRows(operator, side, job.counters(node).rowsOut === 0);
    return (holds.get(input) ?? []).map((hold) =>
      stops ? { ...hold, sure: false, mayStop: true } : hold,
    );
  });
}

/** For each node, the holds nearest to it: releasing any of them brings it a row. */
export function findHolds(job: JobSnapshot): Map<JobNode, Hold[]> {
  const holds = new Map<JobNode, Hold[]>();
  for (const node of job.graph) {
    const timing = readTiming(node);
    const earlier = holdsBefore(job, node, holds);
    if (!timing) {
      holds.set(node, earlier);
      continue;
    }
    const first = best([
      ...ownDues(job, node, timing),
      ...earlier.flatMap((hold) => inheritedDues(job, node, timing, hold)),
    ]);
    // A timer in the past fires when the watermark next moves.
    const { watermark } = job.counters(node);
    const soonest = watermark === null ? firstWatermark(job, node, timing) : watermark + 1;
    holds.set(node, first ? [{ ...first, node, timing, due: Math.max(first.due, soonest) }] : []);
  }
  return holds;
}
