import { formatEventTime, parseEventTime } from '@streamfiddle/core/trace';
import type { Timeline } from './timeline';

/** A stretch of event time that is drawn to scale, between `from` and `to` of the axis. */
interface Segment {
  start: number;
  end: number;
  from: number;
  to: number;
}

export interface TimeScale {
  /** Where a time lies on the axis, from 0 to 1. */
  position(time: number): number;
  /** Round times, at least `spacing` of the axis apart. */
  ticks(spacing: number): number[];
  /** Where the axis skips a long stretch in which nothing happens. */
  breaks: number[];
}

const MAX_BREAKS = 3;
/** A gap is skipped if it is this many times longer than all that is left to draw. */
const BREAK_RATIO = 6;
const BREAK_WIDTH = 0.05;
const MARGIN = 0.035;
const MIN_SEGMENT_SHARE = 0.25;

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const TICK_LENGTHS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[1, 2, 5, 10, 15, 30].map((count) => count * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14, 30, 90, 365, 3650, 36_500].map((count) => count * DAY),
];

/** Where to cut sorted times, so that an outlier does not squeeze the rest into a dot. */
function findCuts(times: number[]): number[] {
  const gaps = times
    .slice(1)
    .map((time, at) => ({ at: at + 1, length: time - (times[at] ?? time) }));
  gaps.sort((a, b) => b.length - a.length);
  let remaining = gaps.reduce((sum, { length }) => sum + length, 0);
  let cuts = 0;
  gaps.slice(0, MAX_BREAKS).forEach(({ length }, rank) => {
    remaining -= length;
    if (remaining > 0 && gaps.length > rank + 2 && length > remaining * BREAK_RATIO)
      cuts = rank + 1;
  });
  return gaps
    .slice(0, cuts)
    .map(({ at }) => at)
    .sort((a, b) => a - b);
}

function layOut(times: number[]): Segment[] {
  const bounds = [0, ...findCuts(times), times.length];
  const spans = bounds.slice(1).map((end, at) => {
    const [start = 0, last = 0] = [times[bounds[at] ?? 0], times[end - 1]];
    return start === last ? { start: start - SECOND, end: last + SECOND } : { start, end: last };
  });
  const longest = Math.max(...spans.map(({ start, end }) => end - start));
  const weights = spans.map(({ start, end }) =>
    Math.max((end - start) / longest, MIN_SEGMENT_SHARE),
  );
  const width =
    (1 - 2 * MARGIN - BREAK_WIDTH * (spans.length - 1)) / weights.reduce((a, b) => a + b);
  let from = MARGIN;
  return spans.map((span, at) => {
    const segment = { ...span, from, to: from + (weights[at] ?? 0) * width };
    from = segment.to + BREAK_WIDTH;
    return segment;
  });
}

function positionIn(segments: Segment[], time: number): number {
  const at = segments.findIndex(({ end }) => time <= end);
  const segment = segments.at(at);
  if (!segment) return 0;
  const { start, end, from, to } = segment;
  if (at > 0 && time < start) return from - BREAK_WIDTH / 2;
  return Math.min(1, Math.max(0, from + ((time - start) / (end - start)) * (to - from)));
}

function ticksIn(
  { start, end, from, to }: Segment,
  spacing: number,
  timeZone: string,
  unit: number | null,
): number[] {
  const shortest = ((end - start) * spacing) / (to - from);
  const fits = TICK_LENGTHS.filter((length) => length >= shortest);
  // Ticks that fall on window bounds are the easiest to read.
  const aligned =
    unit === null
      ? undefined
      : fits.slice(0, 3).find((length) => length % unit === 0 || unit % length === 0);
  const length = aligned ?? fits[0] ?? shortest;
  const offset = (parseEventTime(formatEventTime(start, timeZone)) ?? start) - start;
  const ticks: number[] = [];
  for (
    let time = Math.ceil((start + offset) / length) * length - offset;
    time <= end;
    time += length
  ) {
    ticks.push(time);
  }
  return ticks.length > 0 ? ticks : [start];
}

/** An axis that takes in the timeline's events, watermarks and windows, and the `extra` times. */
export function scaleTimeline(
  { moments, windows, timing, timeZone }: Timeline,
  extra: number[] = [],
): TimeScale {
  const all = [
    ...moments.flatMap(({ step, watermark, clocks }) => [
      step.eventTime,
      watermark,
      ...clocks.map((clock) => clock.watermark),
    ]),
    ...windows.flatMap(({ start, end }) => [start, end]),
    ...extra,
  ];
  const finite = all.filter((time): time is number => time !== null && Number.isFinite(time));
  const times = [...new Set(finite)].sort((a, b) => a - b);
  const segments = layOut(times.length > 0 ? times : [0]);
  const shape = timing?.kind === 'window' ? timing.window.shape : null;
  const unit = shape && shape.kind !== 'session' ? shape.sizeMs : null;
  return {
    position: (time) => positionIn(segments, time),
    ticks: (spacing) => segments.flatMap((segment) => ticksIn(segment, spacing, timeZone, unit)),
    breaks: segments.slice(1).map(({ from }) => from - BREAK_WIDTH / 2),
  };
}
