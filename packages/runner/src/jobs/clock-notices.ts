import type { Clock } from '@streamfiddle/core/fiddles';
import type { Notice, Switch } from '@streamfiddle/core/runs';
import { formatEventTime, MANUAL_CLOCK_START, type Operator } from '@streamfiddle/core/trace';

const TO_REAL: Switch = { label: 'Use the real clock', set: { clock: 'real' } };
const TO_MANUAL: Switch = { label: 'Use a manual clock', set: { clock: 'manual' } };
const TO_EVENT: Switch = { label: 'Use the event clock', set: { clock: 'event-time' } };

export interface ClockUse {
  clock: Clock;
  operators: readonly Pick<Operator, 'kind' | 'time' | 'ttlMs' | 'readsOwnClock'>[];
  /** It scans rows that were there before it started. */
  hasBacklog: boolean;
  /** Some of those rows have an event time. */
  hasEventTime: boolean;
  /** An input has what moves the job's own clock. */
  isDriven: boolean;
  /** The tables that make their rows at their own pace. */
  selfPaced: string[];
}

function unlike(message: string, offer: Switch): Notice {
  return { message, unlike: { kind: 'clock', switch: offer } };
}

function realClockNotices({ operators, hasBacklog, hasEventTime }: ClockUse): Notice[] {
  const expires = operators.some(({ ttlMs }) => ttlMs);
  const timed = operators.some(
    ({ kind, time }) => time === 'processing' && /window|interval-join/.test(kind),
  );
  if (!hasBacklog || !(expires || timed)) return [];
  const missed = expires ? 'for state to expire' : 'in processing time';
  const fact = `The rows arrive all at once, so hardly any time passes between them ${missed}.`;
  const byHand = 'With a manual clock it passes when you say, or by a _wait column in table data.';
  const byEvent = 'With the event clock it passes as their timestamps say.';
  return [
    hasEventTime ? unlike(`${fact} ${byEvent}`, TO_EVENT) : unlike(`${fact} ${byHand}`, TO_MANUAL),
  ];
}

/** How a job's clock is unlike production's, where that can matter to its result. */
export function clockNotices(use: ClockUse): Notice[] {
  const { clock, operators, isDriven, selfPaced } = use;
  if (clock === 'real') return realClockNotices(use);
  if (!operators.some(({ readsOwnClock }) => readsOwnClock)) return [];
  const start = `${formatEventTime(MANUAL_CLOCK_START).slice(0, -4)} UTC`;
  const messages = [
    clock === 'manual'
      ? `The clock is manual: it starts at ${start}, and moves only by _wait or when told. In production, time passes by itself.`
      : isDriven
        ? 'Processing time follows the latest event, as if each arrived at the time stamped on it. In production it is the wall clock, also while old events are replayed.'
        : `The clock follows event time, but no table data here has one, so it stays at ${start}.`,
    ...selfPaced.map(
      (table) => `${table} makes its rows by the wall clock, and they do not move the run's own.`,
    ),
  ];
  return messages.map((message) => unlike(message, TO_REAL));
}
