import type { JobNode } from './job-graph';
import { isOuterJoin, kindOf } from './operator-kinds';
import { readWindow, type WindowSpec } from './window';

/** Why an operator keeps rows back until the watermark reaches them. */
export type Timing =
  | { kind: 'window'; window: WindowSpec }
  | { kind: 'temporal-join' }
  /** It emits each row, in event-time order. */
  | { kind: 'ordering'; subject: string }
  | { kind: 'pattern' }
  | { kind: 'outer-interval-join' }
  /** ON CONFLICT DO NOTHING or DO ERROR, which judges a sink's rows each time that time moves. */
  | { kind: 'conflicts' };

/** An interval join may yet emit rows from the past, so it holds its watermark back this far. */
export function watermarkLagMs({ operator: { bounds, time } }: JobNode): number {
  return bounds && time === 'event' ? Math.max(-bounds.lowerMs, bounds.upperMs) : 0;
}

/** The window whose closing makes this operator emit. Others only label or pre-aggregate rows. */
export function firingWindow(node: JobNode): WindowSpec | null {
  const window = readWindow(node);
  const { kind } = node.operator;
  if (kind === 'local-window-aggregate') return null;
  return kind === 'window-table-function' && window?.shape.kind !== 'session' ? null : window;
}

/** Null for an operator that emits at once or by the wall clock, whatever timers it cleans up by. */
export function readTiming(node: JobNode): Timing | null {
  const { operator } = node;
  if (operator.time !== 'event') return null;
  const window = firingWindow(node);
  if (window) return { kind: 'window', window };
  const { orders } = kindOf(operator);
  if (orders !== undefined) return { kind: 'ordering', subject: orders };
  switch (operator.kind) {
    case 'temporal-join':
      return { kind: 'temporal-join' };
    case 'deduplicate':
      // It can promise never to take a row back only by waiting for any earlier one.
      return operator.changelogMode.join() === '+I'
        ? { kind: 'ordering', subject: 'Deduplication' }
        : null;
    case 'sink-materializer':
      return { kind: 'conflicts' };
    case 'match':
      return { kind: 'pattern' };
    case 'interval-join':
      return isOuterJoin(operator) ? { kind: 'outer-interval-join' } : null;
    default:
      return null;
  }
}
