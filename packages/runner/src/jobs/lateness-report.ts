import type { Notice, Switch } from '@streamfiddle/core/runs';
import type { Operator, OperatorProgress } from '@streamfiddle/core/trace';
import { lateTables, type JobTrails } from '@streamfiddle/insight/lineage';
import { readJobGraph, tablesFeeding } from '@streamfiddle/insight/plan';
import { WATERMARK_INTERVAL_MS } from '../feeding/bursts';
import type { JobInput } from '../feeding/job-input';

const TO_PERIODIC: Switch = { label: 'Use periodic watermarks', set: { watermarks: 'periodic' } };
const TO_EVERY_EVENT: Switch = {
  label: 'Move it after every event',
  set: { watermarks: 'every-event' },
};

type Watched = Pick<JobInput, 'name' | 'pace' | 'late'>;

function lossOf({ name, pace, late }: Watched, dropped: boolean, counts: boolean): string | null {
  const exposure = pace.periodic ? late.periodic : late.everyEvent;
  if (dropped && exposure.any) return `Flink dropped late rows of ${name}.`;
  return (counts ? exposure.uncounted : exposure.any)
    ? `A late row of ${name} may have been dropped, which Flink would not count.`
    : null;
}

function seenLossOf({ name }: Watched, lost: Map<string, boolean>): string | null {
  if (!lost.has(name)) return null;
  return lost.get(name)
    ? `Flink dropped late rows of ${name}.`
    : `Late rows of ${name} missed some of their windows, and count only in the others.`;
}

function noticesOn(input: Watched, loss: string | null): Notice[] {
  const { name, pace, late } = input;
  if (loss !== null && !pace.periodic && !pace.scripted && late.paceMatters) {
    const message = `${loss} Here the watermark moves after every event. On a topic it moves every ${WATERMARK_INTERVAL_MS} ms, so rows that arrive together are not late for each other.`;
    return [{ message, table: name, unlike: { kind: 'watermarks', switch: TO_PERIODIC } }];
  }
  const notices: Notice[] = loss === null ? [] : [{ message: loss, table: name }];
  if (pace.periodic && late.guessMatters) {
    notices.push({
      message: `Nothing says when the rows of ${name} arrive, so they came in one burst. Some are out of order, and could be dropped as late if they came further apart. A \`_wait\` column spaces them.`,
      table: name,
      unlike: { kind: 'watermarks', ...(!pace.scripted && { switch: TO_EVERY_EVENT }) },
    });
  }
  return notices;
}

/**
 * What a job has lost to lateness, and whether another pace of watermarks would change that. It gives
 * no number, since a window in two phases counts slices. Without probes there are only Flink's
 * counters, and an outside cluster has not even those.
 */
export function latenessNotices(
  inputs: readonly Watched[],
  operators: readonly Operator[],
  counters: readonly OperatorProgress[] | null,
  trails: () => JobTrails | null = () => null,
): Notice[] {
  const dropping = new Set(counters?.filter(({ dropped }) => dropped).map(({ id }) => id));
  const nodes = dropping.size > 0 ? readJobGraph(operators) : [];
  const suspects = nodes.filter(({ operator }) => dropping.has(operator.id)).flatMap(tablesFeeding);
  const atRisk = dropping.size > 0 || inputs.some(({ late }) => late.everyEvent.any);
  const seen = atRisk ? trails() : null;
  const lost = seen && lateTables(seen);
  const losses = inputs.map((it) =>
    lost ? seenLossOf(it, lost) : lossOf(it, suspects.includes(it.name), counters !== null),
  );
  const notices = inputs.flatMap((input, index) => noticesOn(input, losses[index] ?? null));
  // A generator's rows are not seen on their way in, and an idle input can wake behind the others.
  const unexplained = dropping.size > 0 && losses.every((loss) => loss === null);
  return unexplained ? [{ message: 'Flink dropped late rows.' }, ...notices] : notices;
}
