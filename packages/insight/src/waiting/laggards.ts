import { formatEventTime, formatExactEventTime, type Waiting } from '@streamfiddle/core/trace';
import {
  firstOpenWindow,
  formatInterval,
  isSource,
  watermarkDelayMs,
  watermarkLagMs,
  type JobNode,
} from '../plan';
import type { Hold } from './holds';
import type { JobSnapshot } from './job-snapshot';
import { timeResolutionMs } from './time-column';

/** An input, or one partition of it: the unit that has a watermark of its own. */
interface Clock {
  table: string;
  partition: string | null;
  watermark: number | null;
  /** The watermark that it must reach. */
  target: number;
  /** How far interval joins on the way hold it back. */
  lagMs: number;
  delayMs: number | null;
  timeZone: string;
  idle: boolean;
  /** Its events come by themselves. */
  flowing: boolean;
}

/** Sessions merge when they touch, so an event this near a session's timer would extend it. */
const SESSION_CLEARANCE_MS = 2;

/** Each source upstream, with how far the operators between hold its watermark back. */
function sourceLags(
  node: JobNode,
  lag = 0,
  lags = new Map<JobNode, number>(),
): Map<JobNode, number> {
  if ((lags.get(node) ?? -1) >= lag) return lags;
  lags.set(node, lag);
  for (const input of node.inputs) sourceLags(input, lag + watermarkLagMs(input), lags);
  return lags;
}

/** A generator reports no watermark, so it is read from the operator after its WatermarkAssigner. */
function generatorClock(job: JobSnapshot, source: JobNode): Pick<Clock, 'watermark' | 'delayMs'> {
  let node: JobNode | undefined = source;
  while (node && node.operator.kind !== 'watermark-assigner') node = node.outputs[0];
  const next = (node ?? source).outputs[0];
  return {
    watermark: next ? job.counters(next).watermark : null,
    delayMs: watermarkDelayMs(node?.operator.watermark),
  };
}

/** Under mini-batch, a watermark is passed on only once it reaches the end of the current batch. */
function nextBatchEnd(job: JobSnapshot, source: JobNode): number {
  let node: JobNode | undefined = source;
  while (node && node.operator.kind !== 'mini-batch-assigner') node = node.outputs[0];
  const [next] = node?.operator.time === 'event' ? node.outputs : [];
  const passed = next && job.counters(next).watermark;
  if (passed === null || passed === undefined) return -Infinity;
  const intervalMs = node?.operator.intervalMs ?? 1;
  return (Math.floor((passed + 1) / intervalMs) + 1) * intervalMs - 1;
}

function clocksFeeding(job: JobSnapshot, hold: Hold): Clock[] {
  const scans = new Map<string, { source: JobNode; lagMs: number }>();
  for (const [source, lag] of sourceLags(hold.node)) {
    const { table } = source.operator;
    if (!isSource(source) || table === null) continue;
    scans.set(table, { source, lagMs: Math.max(lag, scans.get(table)?.lagMs ?? 0) });
  }
  return [...scans].flatMap(([table, { source, lagMs }]): Clock[] => {
    const target = Math.max(hold.due + lagMs, nextBatchEnd(job, source));
    const input = job.input(table);
    if (!input) {
      const generator = {
        table,
        partition: null,
        target,
        lagMs,
        timeZone: 'UTC',
        idle: false,
        flowing: true,
      };
      return job.facts.ended ? [] : [{ ...generator, ...generatorClock(job, source) }];
    }
    if (input.ended) return [];
    const { delayMs, timeZone, flowing } = input;
    const parts = input.partitions.length > 0 ? input.partitions : [{ ...input, name: null }];
    return parts.map(({ name, watermark, idle }) => ({
      table,
      partition: name,
      watermark,
      target,
      lagMs,
      delayMs,
      timeZone,
      idle,
      flowing,
    }));
  });
}

function nameOf({ table, partition }: Clock): string {
  return partition === null ? table : `partition ${partition} of ${table}`;
}

function describeHold({ timing, due, sure }: Hold, timeZone: string): string {
  const at = formatExactEventTime(due, timeZone);
  switch (timing.kind) {
    case 'window': {
      const { shape } = timing.window;
      const bound = (time: number): string => formatEventTime(time, timeZone).replace(/\.000$/, '');
      const window = shape.kind === 'session' ? null : firstOpenWindow(shape, due, null, timeZone);
      const name = window
        ? `The window from ${bound(window.start)} to ${bound(window.end)}`
        : `The session that ends at ${bound(due + 1)}`;
      return `${name} closes when the watermark reaches ${at}.`;
    }
    case 'temporal-join':
      return `The temporal join holds a row until the watermarks of both sides reach ${at}, as a newer version could still come.`;
    case 'ordering':
      return `${timing.subject} holds a row until the watermark reaches ${at}, as an earlier one could still come.`;
    case 'pattern':
      return `MATCH_RECOGNIZE looks at a row only once the watermark has reached it, and ${sure ? 'the row that completes its next match is stamped' : 'holds rows up to'} ${at}.`;
    case 'conflicts':
      return 'ON CONFLICT judges the rows for a sink, and passes them on, only when the watermark moves.';
    case 'outer-interval-join':
      return `The interval join emits a row with no partner only once none can come; it looks again when the watermark reaches ${at}.`;
  }
}

function neededEventTime(job: JobSnapshot, hold: Hold, clock: Clock): number | null {
  const { table, partition, target, delayMs } = clock;
  const reaching =
    delayMs === null
      ? (job.facts.eventTimeFor?.({ table, partition, watermark: target }) ?? null)
      : target + delayMs;
  if (reaching === null) return null;
  const session = hold.timing.kind === 'window' && hold.timing.window.shape.kind === 'session';
  const time = Math.max(reaching, session ? target + SESSION_CLEARANCE_MS : -Infinity);
  const resolution = timeResolutionMs(job.table(table));
  return Math.ceil(time / resolution) * resolution;
}

function describeClock(
  job: JobSnapshot,
  hold: Hold,
  clock: Clock,
  ahead: Clock | undefined,
): Waiting {
  const show = (time: number): string => formatExactEventTime(time, clock.timeZone);
  const name = nameOf(clock);
  const needed = neededEventTime(job, hold, clock);
  const position =
    clock.watermark === null
      ? `${name} has no watermark yet`
      : `the watermark of ${name} is ${show(clock.watermark)}`;
  const contrast = ahead
    ? `Time follows the slowest input: ${nameOf(ahead)} is far enough, but`
    : 'So far';
  const delay = clock.delayMs ? `With a ${formatInterval(clock.delayMs)} delay, it` : 'It';
  const sentences = [describeHold(hold, clock.timeZone), `${contrast} ${position}.`];
  if (clock.lagMs !== 0) {
    sentences.push(`An interval join on the way holds it back by ${formatInterval(clock.lagMs)}.`);
  }
  if (clock.target > hold.due + clock.lagMs) {
    sentences.push(`Mini-batch next passes it on at ${show(clock.target)}.`);
  }
  if (needed !== null) {
    const verb = clock.flowing ? 'has yet to generate' : 'needs';
    sentences.push(`${delay} ${verb} an event at ${show(needed)} or later.`);
  }
  if (hold.mayStop) sentences.push('What that releases may still come to nothing further on.');
  if (ahead && !clock.flowing) {
    const timeoutMs = job.input(clock.table)?.idleTimeoutMs;
    sentences.push(
      timeoutMs === undefined
        ? "Or set 'table.exec.source.idle-timeout'."
        : `Flink stops waiting for it once it has been quiet for ${formatInterval(timeoutMs)}.`,
    );
  }
  return {
    table: clock.table,
    partition: clock.partition,
    message: sentences.join(' '),
    needs: needed !== null && hold.sure ? show(needed) : null,
    needsWatermark: show(clock.target),
    ...(!hold.sure && { unsure: true }),
    reason: 'watermark',
  };
}

/**
 * The inputs and partitions that keep a hold from being released, the slowest first. Once a query
 * has produced rows, inputs that flow by themselves are not worth a mention.
 */
export function findLaggards(job: JobSnapshot, hold: Hold, silent: boolean): Waiting[] {
  const clocks = clocksFeeding(job, hold);
  const isBehind = (clock: Clock): boolean => (clock.watermark ?? -Infinity) < clock.target;
  const active = clocks.filter((clock) => !clock.idle);
  // Idle inputs hold nothing back. If all are idle, the first to wake sets the time alone.
  const behind = active.length > 0 ? active.filter(isBehind) : clocks.filter(isBehind).slice(0, 1);
  const ahead = active.find((clock) => !isBehind(clock));
  return behind
    .filter((clock) => silent || !clock.flowing)
    .sort(
      (a, b) =>
        (a.watermark ?? -Number.MAX_SAFE_INTEGER) - (b.watermark ?? -Number.MAX_SAFE_INTEGER),
    )
    .map((clock) => describeClock(job, hold, clock, ahead));
}
