import type { Step, TraceInput } from '@streamfiddle/core/trace';
import { isAddition, WindowTrail, type Trail } from '../lineage';
import {
  countersOf,
  kindOf,
  tablesFeeding,
  upstreamOf,
  type JobNode,
  type TimeSpan,
} from '../plan';

/** A row that reached an operator. */
export interface Arrival {
  step: number;
  eventTime: number;
  /** The operator's watermark when the row came. */
  watermark: number | null;
  side: number;
  /** Null where there is none; undefined where it is not known. */
  key: string | null | undefined;
  /** Flink dropped it as late. */
  dropped: boolean;
  /** The one window that an earlier operator has put it in. */
  window?: TimeSpan;
}

/** The rows that the probes saw an operator take. */
export function seenArrivals(trail: Trail): Arrival[] {
  const isLabelled = trail instanceof WindowTrail && trail.operator.window?.assigns === false;
  return trail.intakes.flatMap((intake) => {
    const { step, watermark, side, key, stop, row } = intake;
    const window = isLabelled ? trail.firstWindowOf(intake) : null;
    const eventTime = window ? window.end - 1 : intake.time;
    if (eventTime === null || !isAddition(row)) return [];
    return {
      step,
      eventTime,
      watermark,
      side,
      key: key.length === 0 ? null : key.map((cell) => cell ?? 'NULL').join(', '),
      dropped: stop?.reason === 'late',
      ...(window && !trail.operator.window?.sliced && { window }),
    };
  });
}

function passesAtOnce({ operator }: JobNode): boolean {
  const labels =
    operator.kind === 'window-table-function' && operator.window?.shape.kind !== 'session';
  return labels || kindOf(operator).passesAtOnce === true;
}

/** A row that an earlier operator has copied into several windows can be too late for only some. */
export function countedDrops(
  node: JobNode,
  steps: readonly Step[],
  index: number,
): 'none' | 'some' | 'all' {
  const before = countersOf(steps[index - 1]?.operators, node);
  const after = countersOf(steps[index]?.operators, node);
  const dropped = (after.dropped ?? 0) - (before.dropped ?? 0);
  if (dropped === 0) return 'none';
  const copied =
    node.operator.window?.assigns === false && node.operator.window.shape.kind !== 'tumble';
  return copied && dropped < after.rowsIn - before.rowsIn ? 'some' : 'all';
}

/** Undefined where a key is computed, so that the input row does not show it. */
function keyIn(
  { table, values }: Step,
  node: JobNode,
  inputs: readonly TraceInput[],
): Arrival['key'] {
  const columns = inputs.find((input) => input.table === table)?.columns ?? [];
  const origins = node.operator.window?.keyOrigins ?? [];
  const places = origins.map((origin) => columns.findIndex(({ name }) => name === origin));
  if (places.includes(-1)) return undefined;
  return places.length === 0 ? null : places.map((at) => values?.[at] ?? 'NULL').join(', ');
}

/**
 * For steps without probes, as release 0.1.0 recorded them: the input rows that reached a node, by
 * Flink's counters. Null where an operator on the way holds or combines rows, so that those cannot tell.
 */
export function countedArrivals(
  node: JobNode,
  steps: readonly Step[],
  inputs: readonly TraceInput[],
): Arrival[] | null {
  if (!upstreamOf(...node.inputs).every(passesAtOnce)) return null;
  if (steps.some(({ operators }) => !operators)) return null;
  const tables = node.inputs.map(tablesFeeding);
  return steps.flatMap((step, index) => {
    const { event, table, eventTime } = step;
    const before = steps[index - 1]?.operators;
    const side = node.inputs.findIndex(
      (input, at) =>
        tables[at]?.includes(table ?? '') &&
        countersOf(step.operators, input).rowsOut > countersOf(before, input).rowsOut,
    );
    if (event !== 'row' || eventTime === null || side < 0) return [];
    return {
      step: index,
      eventTime,
      watermark: countersOf(before, node).watermark,
      side,
      key: keyIn(step, node, inputs),
      dropped: countedDrops(node, steps, index) === 'all',
    };
  });
}
