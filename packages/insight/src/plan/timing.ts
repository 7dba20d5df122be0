import { splitList } from './description';
import { isProcessingTime, type JobNode } from './job-graph';
import { readWindow, type WindowSpec } from './window';

/** Why an operator keeps rows back until the watermark reaches them. */
export type Timing =
  | { kind: 'window'; window: WindowSpec }
  | { kind: 'temporal-join' }
  /** It emits each row, in event-time order. */
  | { kind: 'ordering'; subject: string }
  | { kind: 'pattern' }
  | { kind: 'outer-interval-join' };

export interface IntervalBounds {
  eventTime: boolean;
  /** How far the left row's time may lie from the right row's. */
  lowerMs: number;
  upperMs: number;
}

export function readIntervalBounds(node: JobNode): IntervalBounds | null {
  const [, rowTime, lower, upper] =
    /isRowTime=(\w+), leftLowerBound=(-?\d+), leftUpperBound=(-?\d+)/.exec(
      node.terms.windowBounds ?? '',
    ) ?? [];
  if (rowTime === undefined) return null;
  return { eventTime: rowTime === 'true', lowerMs: Number(lower), upperMs: Number(upper) };
}

/** An interval join may yet emit rows from the past, so it holds its watermark back this far. */
export function watermarkLagMs(node: JobNode): number {
  const bounds = readIntervalBounds(node);
  return bounds?.eventTime ? Math.max(-bounds.lowerMs, bounds.upperMs) : 0;
}

/** The window whose closing makes this operator emit. Others only label or pre-aggregate rows. */
export function firingWindow(node: JobNode): WindowSpec | null {
  const window = readWindow(node);
  if (node.type === 'LocalWindowAggregate') return null;
  return node.type === 'WindowTableFunction' && window?.shape.kind !== 'session' ? null : window;
}

function sortsByEventTime(node: JobNode): boolean {
  const [first = ''] = splitList(node.terms.orderBy ?? '');
  return !isProcessingTime(node, first.replace(/ (ASC|DESC).*$/, ''));
}

/** Null for an operator that emits at once or by the wall clock, whatever timers it cleans up by. */
export function readTiming(node: JobNode): Timing | null {
  const window = firingWindow(node);
  if (window) return window.time === 'event' ? { kind: 'window', window } : null;
  const { terms } = node;
  switch (node.type) {
    case 'TemporalJoin':
      return { kind: 'temporal-join' };
    case 'OverAggregate':
      return sortsByEventTime(node) ? { kind: 'ordering', subject: 'The OVER window' } : null;
    case 'TemporalSort':
      return sortsByEventTime(node) ? { kind: 'ordering', subject: 'ORDER BY' } : null;
    case 'Deduplicate':
      return terms.order === 'ROWTIME' && terms.outputInsertOnly === 'true'
        ? { kind: 'ordering', subject: 'Deduplication' }
        : null;
    case 'Match':
      return sortsByEventTime(node) ? { kind: 'pattern' } : null;
    case 'IntervalJoin':
      return readIntervalBounds(node)?.eventTime && terms.joinType !== 'InnerJoin'
        ? { kind: 'outer-interval-join' }
        : null;
    default:
      return null;
  }
}

/** The constant by which a WatermarkAssigner's watermark trails event time, if it is one. */
export function readWatermarkDelay({ terms }: JobNode): number | null {
  const { rowtime, watermark = '' } = terms;
  if (watermark === rowtime) return 0;
  const [, column, delay] =
    /^\((.+) - (\d+):INTERVAL (?!YEAR|MONTH)[^()]*(?:\(\d\))?\)$/.exec(watermark) ?? [];
  return column === rowtime && delay !== undefined ? Number(delay) : null;
}
