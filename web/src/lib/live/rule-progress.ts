import type { Doubt, Rule } from '@streamfiddle/core/rules';
import { count, formatNumber } from '$lib/ui/format';

export interface RuleProgress {
  words: string;
  /** For a tooltip. */
  more?: string;
  warns?: true;
}

const DOUBTS: Record<Doubt['kind'], string> = {
  lost: 'alerts may be missing',
  resumed: 'alerts may be missing',
  late: 'events came late',
};

/** How a rule without an error is doing. It is "up to date" only if nothing speaks against that. */
export function ruleProgress(
  { status, place, lag, doubts }: Pick<Rule, 'status' | 'place' | 'lag' | 'doubts'>,
  eventsPerSecond: number,
  offline: boolean,
): RuleProgress {
  if (offline) return { words: 'not connected', warns: true };
  if (place !== null) {
    const more = 'It starts when a worker has a slot free, and will miss no event.';
    return { words: `waiting, number ${formatNumber(place)} in line`, more, warns: true };
  }
  if (status !== 'running') return { words: status === 'queued' ? 'starting' : status };
  // Some events are always on their way, so less than a second's worth is no lag.
  const behind = lag > Math.max(eventsPerSecond, 1) ? `${formatNumber(lag)} behind` : null;
  const doubt = doubts.at(-1);
  if (!doubt) return { words: behind ?? 'up to date', more: `Lag: ${count(lag, 'event')}` };
  const words = [behind, DOUBTS[doubt.kind]].filter(Boolean).join(', ');
  return { words, more: doubt.message, warns: true };
}
