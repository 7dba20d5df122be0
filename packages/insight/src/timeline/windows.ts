import {
  firstOpenWindow,
  windowOverlap,
  windowsHolding,
  type AlignedShape,
  type TimeSpan,
  type WindowSpec,
} from '../plan';
import type { Arrival } from './arrivals';

/** A window that Flink gave at least one row. Its bounds come from the plan, its fate from the steps. */
export interface TimelineWindow extends TimeSpan {
  /** The key of a session; windows of other kinds are drawn once for all keys. */
  key: string | null;
  /** The steps whose rows it holds. */
  readonly members: number[];
  opened: number;
  closed: number | null;
  /** A session that grows is closed as `merged`, and goes on as a new, longer window. */
  fate: 'open' | 'fired' | 'merged';
  /** Windows that overlap lie on different levels. */
  level: number;
}

/** The first step, from this one on, after which the watermark has reached a time. */
export type StepReaching = (time: number, from: number) => number | null;

/** Beyond this, overlapping windows are a blur. */
const MAX_OVERLAP = 12;

function openWindow(span: TimeSpan, key: string | null, step: number): TimelineWindow {
  return { ...span, key, members: [], opened: step, closed: null, fate: 'open', level: 0 };
}

function isOpenAt(window: TimeSpan, watermark: number | null): boolean {
  return watermark === null || watermark < window.end - 1;
}

function alignedWindows(shape: AlignedShape, rows: Arrival[], timeZone: string): TimelineWindow[] {
  if (windowOverlap(shape) > MAX_OVERLAP) return [];
  const windows = new Map<number, TimelineWindow>();
  for (const { step, eventTime, watermark, window: own } of rows) {
    for (const span of own ? [own] : windowsHolding(shape, eventTime, timeZone)) {
      if (!isOpenAt(span, watermark)) continue;
      const window = windows.get(span.end) ?? openWindow(span, null, step);
      windows.set(span.end, window);
      window.members.push(step);
    }
  }
  return [...windows.values()].sort((a, b) => a.opened - b.opened || a.end - b.end);
}

function sessionWindows(gapMs: number, rows: Arrival[]): TimelineWindow[] {
  const windows: TimelineWindow[] = [];
  const open = new Map<string | null, TimelineWindow[]>();
  const parts = new Map<TimelineWindow, TimelineWindow[]>();
  // A list for each stage of a long session would cost the square of its rows.
  const membersOf = (session: TimelineWindow): number[] => {
    const stages = new Set([session]);
    for (const stage of stages) for (const part of parts.get(stage) ?? []) stages.add(part);
    return [...stages].map(({ opened }) => opened).sort((a, b) => a - b);
  };
  for (const { step, eventTime, watermark, key = null } of rows) {
    let members: number[] | undefined;
    const session: TimelineWindow = {
      ...openWindow({ start: eventTime, end: eventTime + gapMs }, key, step),
      get members() {
        return (members ??= membersOf(session));
      },
    };
    const others = (open.get(key) ?? []).filter((other) => isOpenAt(other, watermark));
    const touched = others.filter(({ start, end }) => start <= session.end && end >= session.start);
    for (const other of touched) {
      Object.assign(other, { closed: step, fate: 'merged' });
      session.start = Math.min(session.start, other.start);
      session.end = Math.max(session.end, other.end);
    }
    parts.set(session, touched);
    open.set(key, [...others.filter(({ fate }) => fate === 'open'), session]);
    windows.push(session);
  }
  return windows;
}

function assignLevels(windows: TimelineWindow[]): void {
  const keys = new Map([...new Set(windows.map(({ key }) => key))].map((key, at) => [key, at]));
  const sessions = windows.some(({ fate, key }) => fate === 'merged' || key !== null);
  const ends: number[] = [];
  for (const window of windows.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const free = sessions
      ? (keys.get(window.key) ?? 0)
      : ends.findIndex((end) => end <= window.start);
    window.level = free < 0 ? ends.length : free;
    ends[window.level] = window.end;
  }
}

/** The windows of one operator, from the rows that reached it. */
export function traceWindows(
  { shape }: WindowSpec,
  arrivals: readonly Arrival[],
  stepReaching: StepReaching,
  timeZone: string,
): TimelineWindow[] {
  const rows = arrivals.filter(({ dropped }) => !dropped);
  if (shape.kind === 'session' && rows.some(({ key }) => key === undefined)) return [];
  const windows =
    shape.kind === 'session'
      ? sessionWindows(shape.gapMs, rows)
      : alignedWindows(shape, rows, timeZone);
  for (const window of windows.filter(({ fate }) => fate === 'open')) {
    const closed = stepReaching(window.end - 1, window.opened);
    if (closed !== null) Object.assign(window, { closed, fate: 'fired' });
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
