import type { Step } from '@streamfiddle/core/trace';
import type { RunLineage } from '../lineage';
import { tablesFeeding, upstreamOf, type JobNode } from '../plan';
import { countedDrops, type Arrival } from './arrivals';

/** `late` is all that is known of a row that a filter stops, or of a step without probes. */
export type Lateness = 'on-time' | 'counted' | 'dropped' | 'late';

function isBehind(step: Step, before: Step | undefined): boolean {
  const watermark = before?.clocks.find(({ table }) => table === step.table)?.watermark ?? null;
  return watermark !== null && step.eventTime !== null && step.eventTime <= watermark;
}

interface Verdict {
  lateness: Lateness | null;
  filtered: boolean;
}

/** Judges each step's row by where it ended, or by Flink's counters if the step has no probes. */
export function judge(
  steps: readonly Step[],
  lineage: RunLineage | null,
  node: JobNode | undefined,
  arrivals: Arrival[] | null,
): (index: number, step: Step) => Verdict {
  const endings = lineage?.endings();
  const arrived = arrivals && new Set(arrivals.map(({ step }) => step));
  const before = new Set(node && upstreamOf(...node.inputs).map(({ operator }) => operator.id));
  const feeding = node ? tablesFeeding(node) : [];
  return (index, step) => {
    if (step.event !== 'row' || step.eventTime === null) return { lateness: null, filtered: false };
    const { stop, intake } = endings?.get(index) ?? {};
    const seen = index < (lineage?.traced.recorded ?? 0);
    const feeds = feeding.includes(step.table ?? '');
    const filtered = seen
      ? stop?.reason === 'filtered' && before.has(intake?.place.operator ?? -1)
      : feeds && arrived?.has(index) === false;
    const inPart = !seen && feeds && node && countedDrops(node, steps, index) === 'some';
    if (inPart) return { lateness: 'counted', filtered };
    // An input that was idle can be ahead of its own watermark and yet behind the query's.
    if (seen ? stop?.reason === 'late' : step.dropped) return { lateness: 'dropped', filtered };
    if (!isBehind(step, steps[index - 1])) return { lateness: 'on-time', filtered };
    const isKnown = seen || step.dropped !== null;
    return { lateness: isKnown && !filtered ? 'counted' : 'late', filtered };
  };
}
