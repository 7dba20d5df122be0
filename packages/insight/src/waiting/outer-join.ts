import type { Operator } from '@streamfiddle/core/trace';
import type { JobNode } from '../plan';
import type { Due } from './due';
import { countersOf, type Arrival, type JobSnapshot } from './job-snapshot';

interface JoinRow extends Arrival {
  /** The watermark at which no partner can come any more. */
  due: number;
  /** Flink keeps one timer for a key, so a later row that came first may hold this one until then. */
  heldUntil: number;
}

type IntervalBounds = NonNullable<Operator['bounds']>;
type Pair = [left: JoinRow, right: JoinRow];

function joinRows(arrivals: Arrival[], reachMs: number): JoinRow[] {
  let heldUntil = -Infinity;
  return arrivals.map((row) => {
    const due = row.eventTime + reachMs + 1;
    heldUntil = Math.max(heldUntil, due);
    return { ...row, due, heldUntil };
  });
}

/** The pairs that are near enough in time, by the step in which they met. */
function meetings(left: JoinRow[], right: JoinRow[], bounds: IntervalBounds): Map<number, Pair[]> {
  const pairs = new Map<number, Pair[]>();
  for (const l of left) {
    for (const r of right) {
      const apart = l.eventTime - r.eventTime;
      if (apart < bounds.lowerMs || apart > bounds.upperMs) continue;
      const step = Math.max(l.step, r.step);
      if (!pairs.has(step)) pairs.set(step, []);
      pairs.get(step)?.push([l, r]);
    }
  }
  return pairs;
}

/** What the join's count of rows in each step tells of who has a partner. The rest have none. */
function findPartners(
  job: JobSnapshot,
  node: JobNode,
  pairsByStep: Map<number, Pair[]>,
  outer: JoinRow[],
): Map<JoinRow, 'surely' | 'perhaps'> {
  const partnered = new Map<JoinRow, 'surely' | 'perhaps'>();
  for (const [step, pairs] of pairsByStep) {
    const before = countersOf(job.facts.steps[step - 1]?.operators, node);
    const after = countersOf(job.facts.steps[step]?.operators, node);
    const emitted = after.rowsOut - before.rowsOut;
    if (emitted === 0) continue;
    const mayBePadded = (row: JoinRow): boolean =>
      row.step <= step &&
      row.due - 1 <= (after.watermark ?? -Infinity) &&
      (row.step === step || row.heldUntil > (before.watermark ?? -Infinity));
    const allJoined = emitted === pairs.length && !outer.some(mayBePadded);
    for (const row of pairs.flat()) {
      if (allJoined || !partnered.has(row)) partnered.set(row, allJoined ? 'surely' : 'perhaps');
    }
  }
  return partnered;
}

/** When an outer interval join next emits a row that has found no partner. */
export function outerJoinDues(job: JobSnapshot, node: JobNode): Due[] {
  const { nextTimer, watermark } = job.counters(node);
  if (nextTimer === null) return [];
  const unsure = [{ due: nextTimer, sure: false }];
  const { bounds, joinType } = node.operator;
  const [leftArrivals, rightArrivals] = node.inputs.map((input) => job.arrivals(node, [input]));
  if (!bounds || !leftArrivals || !rightArrivals) return unsure;
  const left = joinRows(leftArrivals, -bounds.lowerMs);
  const right = joinRows(rightArrivals, bounds.upperMs);
  // A script can put the timers off, with 'table.exec.interval-join.min-cleanup-interval'.
  if (![...left, ...right].some(({ due }) => due === nextTimer)) return unsure;

  const outer = [...(joinType === 'right' ? [] : left), ...(joinType === 'left' ? [] : right)];
  const partnered = findPartners(job, node, meetings(left, right, bounds), outer);
  const [first] = outer
    .filter((row) => row.due - 1 > (row.watermark ?? -Infinity))
    .filter((row) => row.heldUntil > (watermark ?? -Infinity) && partnered.get(row) !== 'surely')
    .sort((a, b) => a.due - b.due);
  if (!first) return [];
  const sure = !partnered.has(first) && first.heldUntil === first.due;
  return [{ due: Math.max(first.due, nextTimer), sure }];
}
