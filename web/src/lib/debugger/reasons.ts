import type { End, EndReason } from '@streamfiddle/core/trace';

export type Gravity = 'lost' | 'stopped' | 'waiting';

/** Why an event is in no row, in a word or two. Those that are least often meant come first. */
export const REASONS: Record<EndReason, { label: string; gravity: Gravity }> = {
  late: { label: 'late', gravity: 'lost' },
  expired: { label: 'expired', gravity: 'lost' },
  'no-match': { label: 'no match', gravity: 'stopped' },
  filtered: { label: 'filtered', gravity: 'stopped' },
  superseded: { label: 'superseded', gravity: 'waiting' },
  held: { label: 'still held', gravity: 'waiting' },
};

/** The events that ended in one operator for one reason. */
export interface StopGroup {
  job: number;
  operator: number;
  reason: EndReason;
  stops: { step: number; end: End }[];
}

export function groupStops(stops: Iterable<[step: number, end: End]>): StopGroup[] {
  const groups = new Map<string, StopGroup>();
  for (const [step, end] of stops) {
    const { job, operator, reason } = end;
    const name = `${job}/${operator}/${reason}`;
    const group = groups.get(name) ?? { job, operator, reason, stops: [] };
    groups.set(name, group);
    group.stops.push({ step, end });
  }
  const order = Object.keys(REASONS);
  return [...groups.values()].sort((a, b) => order.indexOf(a.reason) - order.indexOf(b.reason));
}
