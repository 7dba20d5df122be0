import type { Step, TraceInput } from '@streamfiddle/core/trace';
import {
  firstOpenWindow,
  windowOverlap,
  windowsHolding,
  type AlignedShape,
  type JobNode,
  type TimeSpan,
  type WindowSpec,
} from '../plan';
import { arrivalsAt, countersOf } from '../waiting';

/** A window that Flink gave at least one row. Its bounds come from the plan, its fate from the steps. */
export interface TimelineWindow extends TimeSpan {
  /** The key of a session; windows of other kinds are drawn once for all keys. */
  key: string | null;
  /** The steps whose rows it holds. */
  members: number[];
  opened: number;
  closed: number | null;
  /** A session that grows is closed as `merged`, and goes on as a new, longer window. */
  fate: 'open' | 'fired' | 'merged';
  /** Windows that overlap lie on different levels. */
  level: number;
}

/** Beyond this, overlapping windows are a blur. */
const MAX_OVERLAP = 12;

interface Row {
  step: number;
  eventTime: number;
  watermark: number | null;
}

function openWindow(span: TimeSpan, key: string | null, step: number): TimelineWindow {
  return { ...span, key, members: [], opened: step, closed: null, fate: 'open', level: 0 };
}

function isOpenAt(window: TimeSpan, watermark: number | null): boolean {
  return watermark === null || watermark < window.end - 1;
}

function alignedWindows(shape: AlignedShape, rows: Row[], timeZone: string): TimelineWindow[] {
  if (windowOverlap(shape) > MAX_OVERLAP) return [];
  const windows = new Map<number, TimelineWindow>();
  for (const { step, eventTime, watermark } of rows) {
    for (const span of windowsHolding(shape, eventTime, timeZone)) {
      if (!isOpenAt(span, watermark)) continue;
      const window = windows.get(span.end) ?? openWindow(span, null, step);
      windows.set(span.end, window);
      window.members.push(step);
    }
  }
  return [...windows.values()];
}

function sessionWindows(
  gapMs: number,
  rows: Row[],
  keyOf: (step: number) => string | null,
): TimelineWindow[] {
  const windows: TimelineWindow[] = [];
  for (const { step, eventTime, watermark } of rows) {
    const key = keyOf(step);
    const session = openWindow({ start: eventTime, end: eventTime + gapMs }, key, step);
    const touched = windows.filter(
      (other) =>
        other.key === key &&
        other.fate === 'open' &&
        isOpenAt(other, watermark) &&
        other.start <= session.end &&
        other.end >= session.start,
    );
    for (const other of touched) {
      Object.assign(other, { closed: step, fate: 'merged' });
      session.start = Math.min(session.start, other.start);
      session.end = Math.max(session.end, other.end);
      session.members.push(...other.members);
    }
    session.members.push(step);
    windows.push(session);
  }
  return windows;
}

/** Null where a key is computed, so that the input rows do not show it. */
function sessionKeys(
  node: JobNode,
  keys: string[],
  inputs: readonly TraceInput[],
  steps: readonly Step[],
): (string | null)[] | null {
  const origins = node.operator.window?.keyOrigins ?? [];
  const found: (string | null)[] = [];
  for (const { table, values } of steps) {
    const columns = inputs.find((input) => input.table === table)?.columns ?? [];
    const places = origins.map((origin) => columns.findIndex(({ name }) => name === origin));
    if (values && places.includes(-1)) return null;
    found.push(
      values && keys.length > 0 ? places.map((at) => values[at] ?? 'NULL').join(', ') : null,
    );
  }
  return found;
}

function assignLevels(windows: TimelineWindow[]): void {
  const keys = [...new Set(windows.map(({ key }) => key))];
  const sessions = windows.some(({ fate, key }) => fate === 'merged' || key !== null);
  const ends: number[] = [];
  for (const window of windows.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const free = ends.findIndex((end) => end <= window.start);
    window.level = sessions ? keys.indexOf(window.key) : free < 0 ? ends.length : free;
    ends[window.level] = window.end;
  }
}

/** A row that an earlier operator has copied into several windows can be too late for only some. */
export function dropsAt(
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

/** The windows of one operator, or none where the steps do not show which rows reached it. */
export function traceWindows(
  node: JobNode,
  { shape, keys }: WindowSpec,
  inputs: readonly TraceInput[],
  steps: readonly Step[],
  timeZone: string,
): TimelineWindow[] {
  const rows = (arrivalsAt(node, node.inputs, steps) ?? []).filter(
    ({ step }) => dropsAt(node, steps, step) !== 'all',
  );
  let windows: TimelineWindow[];
  if (shape.kind === 'session') {
    const found = sessionKeys(node, keys, inputs, steps);
    windows = found ? sessionWindows(shape.gapMs, rows, (step) => found[step] ?? null) : [];
  } else {
    windows = alignedWindows(shape, rows, timeZone);
  }

  const watermarks = steps.map((step) =>
    step.table === null ? Infinity : countersOf(step.operators, node).watermark,
  );
  for (const window of windows.filter(({ fate }) => fate === 'open')) {
    const step = watermarks.findIndex(
      (watermark, at) => at >= window.opened && !isOpenAt(window, watermark),
    );
    if (step >= 0) Object.assign(window, { closed: step, fate: 'fired' });
  }
  assignLevels(windows);
  return windows;
}

/** The first window of a row, if the watermark had closed it before the row came. */
export function missedWindow(
  { shape }: WindowSpec,
  eventTime: number,
  watermark: number | null,
  timeZone: string,
): TimeSpan | null {
  const first = shape.kind === 'session' ? null : firstOpenWindow(shape, eventTime, null, timeZone);
  return first && !isOpenAt(first, watermark) ? first : null;
}
