import { formatEventTime, parseEventTime } from '@streamfiddle/core/trace';
import { callArguments, parseDescription, splitList } from './description';
import { formatInterval, parseInterval } from './duration';
import { isProcessingTime, upstreamOf, type JobNode } from './job-graph';

export type WindowShape =
  | { kind: 'tumble'; sizeMs: number; offsetMs: number }
  | { kind: 'hop'; sizeMs: number; slideMs: number; offsetMs: number }
  | { kind: 'cumulate'; sizeMs: number; stepMs: number; offsetMs: number }
  | { kind: 'session'; gapMs: number };

export type AlignedShape = Exclude<WindowShape, { kind: 'session' }>;

export interface WindowSpec {
  shape: WindowShape;
  time: 'event' | 'processing';
  /** The columns that have windows of their own. */
  keys: string[];
  /** False where an earlier operator has put each row in its window. */
  assigns: boolean;
}

/** From `start` up to, and without, `end`, in epoch milliseconds. */
export interface TimeSpan {
  start: number;
  end: number;
}

interface WindowTerm {
  shape: WindowShape;
  timeColumn: string | undefined;
  keys: string | undefined;
}

function readTableFunction(text: string): WindowTerm | null {
  const { type, terms } = parseDescription(text);
  const sizeMs = parseInterval(terms.size ?? terms.max_size);
  const strideMs = parseInterval(terms.slide ?? terms.step);
  const gapMs = parseInterval(terms.gap);
  const offsetMs = parseInterval(terms.offset) ?? 0;
  const rest = { timeColumn: terms.time_col, keys: terms['partition keys'] };
  if (type === 'SESSION' && gapMs) return { shape: { kind: 'session', gapMs }, ...rest };
  if (!sizeMs) return null;
  if (type === 'TUMBLE') return { shape: { kind: 'tumble', sizeMs, offsetMs }, ...rest };
  if (!strideMs) return null;
  return type === 'HOP'
    ? { shape: { kind: 'hop', sizeMs, slideMs: strideMs, offsetMs }, ...rest }
    : { shape: { kind: 'cumulate', sizeMs, stepMs: strideMs, offsetMs }, ...rest };
}

/** The older `GROUP BY TUMBLE(...)`, shown as `TumblingGroupWindow('w$, ts, 5000)`. */
function readGroupWindow(text: string): WindowTerm | null {
  const [, timeColumn, ...lengths] = callArguments(text);
  const [sizeMs, slideMs] = lengths.map(parseInterval);
  const rest = { timeColumn, keys: undefined };
  if (!sizeMs) return null;
  if (text.startsWith('Session')) return { shape: { kind: 'session', gapMs: sizeMs }, ...rest };
  return slideMs
    ? { shape: { kind: 'hop', sizeMs, slideMs, offsetMs: 0 }, ...rest }
    : { shape: { kind: 'tumble', sizeMs, offsetMs: 0 }, ...rest };
}

function readTerm({ terms }: JobNode): WindowTerm | null {
  const text = terms.window ?? terms.leftWindow ?? '';
  if (/^(TUMBLE|HOP|CUMULATE|SESSION)\(/.test(text)) return readTableFunction(text);
  return /^\w+GroupWindow\(/.test(text) ? readGroupWindow(text) : null;
}

/** The time window that an operator works with, if any. */
export function readWindow(node: JobNode): WindowSpec | null {
  const term = readTerm(node);
  if (!term) return null;
  const assigner = upstreamOf(node).findLast((other) => readTerm(other)?.timeColumn) ?? node;
  const processing = isProcessingTime(assigner, readTerm(assigner)?.timeColumn ?? '');
  const { groupBy, partitionBy, partitionKeys } = node.terms;
  return {
    shape: term.shape,
    time: processing ? 'processing' : 'event',
    keys: splitList(term.keys ?? groupBy ?? partitionBy ?? partitionKeys ?? ''),
    assigns: assigner === node,
  };
}

/** A noun phrase, such as `10 s tumbling windows`. */
export function describeWindow(shape: WindowShape): string {
  if (shape.kind === 'session') return `sessions with a ${formatInterval(shape.gapMs)} gap`;
  const size = formatInterval(shape.sizeMs);
  const shift = shape.offsetMs === 0 ? '' : `, offset by ${formatInterval(shape.offsetMs)}`;
  switch (shape.kind) {
    case 'tumble':
      return `${size} tumbling windows${shift}`;
    case 'hop':
      return `${size} windows that hop by ${formatInterval(shape.slideMs)}${shift}`;
    case 'cumulate':
      return `windows that grow by ${formatInterval(shape.stepMs)} up to ${size}${shift}`;
  }
}

/** How many windows one moment can lie in. */
export function windowOverlap(shape: AlignedShape): number {
  if (shape.kind === 'tumble') return 1;
  return Math.ceil(shape.sizeMs / (shape.kind === 'hop' ? shape.slideMs : shape.stepMs));
}

/** Flink aligns the windows of a TIMESTAMP_LTZ column to the session zone's wall clock. */
function toWallClock(time: number, timeZone: string): number {
  return timeZone === 'UTC' ? time : (parseEventTime(formatEventTime(time, timeZone)) ?? time);
}

function fromWallClock(time: number, timeZone: string): number {
  return timeZone === 'UTC' ? time : (parseEventTime(formatEventTime(time), timeZone) ?? time);
}

function floorTo(time: number, length: number, offset: number): number {
  return Math.floor((time - offset) / length) * length + offset;
}

function firstWallClockWindow(shape: AlignedShape, time: number, after: number): TimeSpan {
  const { sizeMs, offsetMs } = shape;
  if (shape.kind === 'hop') {
    const start = floorTo(after - sizeMs, shape.slideMs, offsetMs) + shape.slideMs;
    return { start, end: start + sizeMs };
  }
  const start = floorTo(time, sizeMs, offsetMs);
  const stepMs = shape.kind === 'cumulate' ? shape.stepMs : sizeMs;
  return { start, end: floorTo(after, stepMs, start) + stepMs };
}

/** The first window that holds `time` and that this watermark has not closed. */
export function firstOpenWindow(
  shape: AlignedShape,
  time: number,
  watermark: number | null,
  timeZone = 'UTC',
): TimeSpan | null {
  const local = toWallClock(time, timeZone);
  // A window closes when the watermark reaches its last millisecond.
  const after = watermark === null ? local : Math.max(local, toWallClock(watermark + 1, timeZone));
  const { start, end } = firstWallClockWindow(shape, local, after);
  if (start > local || end > start + shape.sizeMs || end <= start) return null;
  return { start: fromWallClock(start, timeZone), end: fromWallClock(end, timeZone) };
}

/** Every window that holds `time`, in the order in which they close. */
export function windowsHolding(shape: AlignedShape, time: number, timeZone = 'UTC'): TimeSpan[] {
  const windows: TimeSpan[] = [];
  let window = firstOpenWindow(shape, time, null, timeZone);
  while (window && windows.length < windowOverlap(shape)) {
    windows.push(window);
    window = firstOpenWindow(shape, time, window.end - 1, timeZone);
  }
  return windows;
}
