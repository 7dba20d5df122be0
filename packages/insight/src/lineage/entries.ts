import {
  parseEventTime,
  type StateEntry,
  type StateSection,
  type Step,
} from '@streamfiddle/core/trace';
import { holdsAt, idOf, isAddition, type Intake } from './rows';
import type { Trail } from './trail';
import { GroupTrail } from './trails/group';
import { WindowTrail } from './trails/window';

const HOLD_ROWS = ['left', 'right', 'versions', 'rows', 'buffer'];

/** The last step, up to `at`, that wrote the entry. A row that came later still waits in a buffer. */
export function lastWriteOf(
  steps: readonly Step[],
  operator: number,
  { id }: StateEntry,
  at: number,
): number {
  return steps.findLastIndex(
    ({ state }, step) =>
      step <= at && state?.find((it) => it.operator === operator)?.put?.some((it) => it.id === id),
  );
}

/** The rows that an entry was made of in the step that wrote it. None for bookkeeping, such as a timer. */
export function rowsInEntry(
  trail: Trail,
  entry: StateEntry,
  { role, side = 0 }: StateSection,
  at: number,
): Intake[] {
  const keyId = idOf(entry.key);
  if (role === 'accumulators' && trail instanceof GroupTrail) return trail.membersOf(keyId, at);
  const held = trail.intakes.filter(
    ({ side: own, step, row, cancelledBy }) =>
      own === side && step <= at && isAddition(row) && (cancelledBy?.step ?? Infinity) > at,
  );
  if (role === 'accumulators' && trail instanceof WindowTrail) {
    const [start, end] = entry.window?.map((it) => parseEventTime(it)) ?? [];
    if (typeof start !== 'number' || typeof end !== 'number') return [];
    return held.filter((it) => it.keyId === keyId && trail.holdsIn(it, { start, end }, at));
  }
  if (!HOLD_ROWS.includes(role)) return [];
  return held.filter(({ row }) => holdsAt(entry.values, 0, row.values)).slice(-(entry.copies ?? 1));
}
