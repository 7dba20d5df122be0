import type { Doubt, Rule } from '@streamfiddle/core/rules';
import type { Ledger, RuleProgress, StoredRule, StreamState } from '@streamfiddle/db/rules';

/** Clearing the feed dismisses what was said of the alerts in it, but not what is still going on. */
function doubtsOf(rule: StoredRule, { inexact, late = {} }: Partial<Ledger> = {}): Doubt[] {
  const doubts: Doubt[] = [];
  if (rule.afterLoss && rule.clearedCount === null) {
    const message = `The server no longer had this rule's alerts, so it began again at event ${rule.firstEvent}. Alerts may be missing or repeated.`;
    doubts.push({ kind: 'lost', message });
  }
  if (inexact && inexact.seq > rule.clearedSeq)
    doubts.push({ kind: 'resumed', message: inexact.message });
  const message = Object.values(late).find((each) => each !== undefined);
  if (message !== undefined) doubts.push({ kind: 'late', message });
  return doubts;
}

function unclearedOf(rule: StoredRule, count: number, ledger?: Ledger): number | null {
  if (rule.clearedSeq === 0) return count;
  // A result that was started empty again has fewer rows than were cleared.
  if (!ledger || ledger.updating || ledger.inexact || rule.clearedCount === null) return null;
  return Math.max(0, count - rule.clearedCount);
}

export function queuedView(rule: StoredRule): Rule {
  const { roomId, epoch, ending, clearedCount, afterLoss, ...shown } = rule;
  return {
    ...shown,
    status: 'queued',
    place: null,
    obstacle: null,
    doubts: doubtsOf(rule),
    error: null,
    lag: 0,
    count: 0,
    uncleared: 0,
  };
}

export function openView(rule: StoredRule, progress: RuleProgress, stream: StreamState): Rule {
  const { state, place, fed, ledger } = progress;
  const count = ledger?.count ?? 0;
  return {
    ...queuedView(rule),
    status: state === 'running' ? 'running' : 'queued',
    place,
    doubts: doubtsOf(rule, ledger),
    lag: Math.max(0, stream.emitted - fed),
    count,
    uncleared: unclearedOf(rule, count, ledger),
  };
}

export function endedView(rule: StoredRule, ending: NonNullable<StoredRule['ending']>): Rule {
  return { ...queuedView(rule), ...ending, uncleared: unclearedOf(rule, ending.count) };
}
