import { formatEventTime, parseEventTime, type WindowShape } from '@streamfiddle/core/trace';
import { formatInterval } from './duration';
import type { JobNode } from './job-graph';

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

/** The time window that an operator works with, if any. */
export function readWindow({ operator }: JobNode): WindowSpec | null {
  const { window, time = 'event', keys } = operator;
  return window ? { shape: window.shape, time, keys, assigns: window.assigns } : null;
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
export function toWallClock(time: number, timeZone: string): number {
  return timeZone === 'UTC' ? time : (parseEventTime(formatEventTime(time, timeZone)) ?? time);
}

export function fromWallClock(time: number, timeZone: string): number {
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
