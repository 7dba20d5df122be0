import type { Timeline } from './timeline';

/** More steps than this on one axis leave too little room for each. */
const EXCERPT_STEPS = 30;

/**
 * The part of a long timeline that holds the last of `position` steps. Its moments keep their
 * indexes, and it has the windows and held rows that last into it.
 */
export function excerptAt(timeline: Timeline, position: number): Timeline {
  const total = timeline.moments.length;
  if (total <= EXCERPT_STEPS) return timeline;
  const page = Math.floor(Math.max(0, position - 1) / EXCERPT_STEPS);
  const from = Math.min(page * EXCERPT_STEPS, total - EXCERPT_STEPS);
  const to = from + EXCERPT_STEPS;
  const lastsInto = (first: number, last: number | null): boolean =>
    first < to && (last ?? from) >= from;
  return {
    ...timeline,
    moments: timeline.moments.slice(from, to),
    windows: timeline.windows.filter(({ opened, closed }) => lastsInto(opened, closed)),
    held: timeline.held.filter(({ step, released }) => lastsInto(step, released)),
  };
}
