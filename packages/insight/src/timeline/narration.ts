import { intervalInWords, type TimeSpan } from '../plan';
import { clockLabel, type Moment, type Timeline } from './timeline';

function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function windowLabel({ start, end }: TimeSpan, timeline: Timeline): string {
  return `${clockLabel(start, timeline)}–${clockLabel(end, timeline)}`;
}

function isSession({ timing }: Pick<Timeline, 'timing'>): boolean {
  return timing?.kind === 'window' && timing.window.shape.kind === 'session';
}

function subjectOf({ step }: Moment): string {
  const table = step.table ?? 'the input';
  return step.partition === null ? table : `partition ${step.partition} of ${table}`;
}

function describeRow(moment: Moment, timeline: Timeline): string {
  const { step, lateness, missed } = moment;
  const noun = { '+I': 'A row', '+U': 'An update', '-U': 'A retraction', '-D': 'A delete' }[
    step.kind ?? '+I'
  ];
  const time = step.eventTime === null ? '' : ` stamped ${clockLabel(step.eventTime, timeline)}`;
  const arrives = `${noun}${time} arrives in ${subjectOf(moment)}`;
  const window = missed && `its window, ${windowLabel(missed, timeline)},`;
  if (moment.filtered) return `${arrives}, and a filter stops it.`;
  switch (lateness) {
    case 'dropped':
      return `${arrives}. It is late${window ? ` and ${window} has closed` : ''}, so Flink drops it.`;
    case 'counted':
      if (missed)
        return `${arrives}. It is too late for ${windowLabel(missed, timeline)}, but counts in its later windows.`;
      if (isSession(timeline))
        return `${arrives}. It is late, but its session ends after the watermark, so it counts.`;
      return timeline.timing?.kind === 'window'
        ? `${arrives}. It is late, but its window is still open, so it counts.`
        : `${arrives}. It is late, but Flink does not drop it.`;
    case 'late':
      return `${arrives}. It is late: the watermark had already reached that time.`;
    default:
      return `${arrives}.`;
  }
}

function describeEvent(moment: Moment, timeline: Timeline): string {
  const { event, eventTime } = moment.step;
  switch (event) {
    case 'row':
      return describeRow(moment, timeline);
    case 'watermark':
      return `A watermark${eventTime === null ? '' : ` of ${clockLabel(eventTime, timeline)}`} is sent to ${subjectOf(moment)}.`;
    case 'idle':
      return `The idle timeout passes, so Flink stops waiting for ${subjectOf(moment)}.`;
    case 'clock': {
      const length = intervalInWords(moment.step.advanceMs ?? 0);
      return `${length} ${/^1 \w+$/.test(length) ? 'passes' : 'pass'}.`;
    }
    case 'end':
      if (moment.afterUntraced) return 'The remaining events go in untraced, and the input ends.';
      if (moment.step.table !== null)
        return `${moment.step.table} ends, and no longer holds time back.`;
      return moment.outputs.length > 0
        ? 'The input ends, which a real topic never does.'
        : 'The input ends.';
  }
}

/** The lane that keeps the query's watermark where it is, though this step's lane has moved on. */
function slowestLane({ index, lane, clocks }: Moment, timeline: Timeline): string | null {
  const own = lane === null ? null : (clocks[lane]?.watermark ?? null);
  const earlier = lane === null ? null : timeline.moments[index - 1]?.clocks[lane]?.watermark;
  if (own === null || own === earlier) return null;
  const [slowest] = timeline.lanes
    .map((other, at) => ({ ...other, ...clocks[at], time: clocks[at]?.watermark ?? -Infinity }))
    .filter((other) => other.input.timeColumn !== null && !other.idle && other.time < own)
    .sort((a, b) => Number(a.time > b.time) - Number(a.time < b.time));
  if (!slowest) return null;
  return slowest.partition === null ? slowest.label : `partition ${slowest.partition}`;
}

function describeTime(moment: Moment, timeline: Timeline): string | null {
  const { watermark, watermarkBefore, fired } = moment;
  const [first] = fired;
  const closing =
    first && (fired.length === 1 ? windowLabel(first, timeline) : plural(fired.length, 'window'));
  if (!timeline.timing || moment.afterUntraced) return null;
  if (watermark === Infinity) return closing ? `Only that closes ${closing}.` : null;
  if (moment.step.midBurst) return 'The watermark is periodic, and stays until this burst ends.';
  if (watermark === null || watermark === watermarkBefore) {
    const slowest = slowestLane(moment, timeline);
    return slowest && `The watermark stays, held back by ${slowest}.`;
  }
  let before = moment.index - 1;
  while (before >= 0 && timeline.moments[before]?.step.table !== moment.step.table) before--;
  const subject = timeline.moments[before]?.step.midBurst
    ? 'The burst ends, and the watermark'
    : 'The watermark';
  return `${subject} moves to ${clockLabel(watermark, timeline)}${closing ? `, which closes ${closing}` : ''}.`;
}

function describeOutputs({ step, outputs }: Moment, timeline: Timeline): string | null {
  const [first, second] = outputs;
  if (!first) return step.event === 'row' && !timeline.timing ? 'Nothing comes out.' : null;
  const filled = first.partner !== null && second?.change.kind === '+I' && step.kind === '+I';
  if (filled && outputs.length === 2) {
    return 'It is the partner that a row was missing, so Flink takes back the row with NULLs and emits the joined one.';
  }
  const pairs = outputs.filter(({ index, partner }) => partner !== null && partner > index).length;
  const single = (kind: RegExp): number =>
    outputs.filter(({ change, partner }) => partner === null && kind.test(change.kind)).length;
  const parts = [
    single(/\+/) > 0 && `emits ${plural(single(/\+/), 'row')}`,
    pairs > 0 && `takes back ${plural(pairs, 'row')} and replaces ${pairs === 1 ? 'it' : 'them'}`,
    single(/-/) > 0 && `takes back ${plural(single(/-/), 'row')}`,
  ].filter((part) => part !== false);
  return parts.length > 0 ? `Flink ${parts.join(', and ')}.` : null;
}

/** Tells what one step did, in a few sentences. */
export function narrate(moment: Moment, timeline: Timeline): string {
  return [
    describeEvent(moment, timeline),
    describeTime(moment, timeline),
    describeOutputs(moment, timeline),
  ]
    .filter((sentence) => sentence !== null)
    .join(' ');
}

/** A few words on a step whose effect is not plain from its output. */
export function verdictOf(moment: Moment, { timing }: Timeline): string | null {
  const { step, lateness, missed, outputs } = moment;
  if (step.event === 'end') {
    return outputs.length > 0 && !moment.afterUntraced ? 'only because the input ended' : null;
  }
  if (moment.filtered) return 'filtered out';
  if (lateness === 'dropped') return missed ? 'dropped: its window had closed' : 'dropped as late';
  if (lateness !== 'counted') return lateness === 'late' ? 'late' : null;
  if (missed) return 'late: counted in its later windows only';
  return timing?.kind === 'window' && !isSession({ timing })
    ? 'late, but counted: its window is open'
    : 'late, but counted';
}
