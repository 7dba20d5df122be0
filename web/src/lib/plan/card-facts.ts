import type { OperatorProgress } from '@streamfiddle/core/trace';
import type { PlanNode } from '@streamfiddle/insight/plan';
import { inspectionOf } from '$lib/debugger/inspection.svelte';
import { partsEndingIn } from '$lib/debugger/operator-names';
import { formatNumber } from '$lib/ui/format';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import type { CardFacts } from './OperatorCard.svelte';

function countersAt({ run, view }: Workspace, job: number): OperatorProgress[] {
  const { trace, jobs } = run?.state ?? {};
  if (view.step === null || trace?.job !== job) return jobs?.[job]?.progress?.operators ?? [];
  return trace.steps[view.step - 1]?.operators ?? [];
}

function describeRows(
  { operator }: PlanNode,
  nodes: PlanNode[],
  counters: OperatorProgress | undefined,
  withDropped: boolean,
): string {
  const { rowsIn = 0, rowsOut = 0, dropped } = counters ?? {};
  const isSink = !nodes.some((node) => node.operator.inputs.includes(operator.id));
  // After a first phase, what a window drops are partial results, each of any number of rows.
  const countsSlices = nodes.some(
    ({ operator: { id, kind } }) =>
      kind === 'local-window-aggregate' && operator.inputs.includes(id),
  );
  return [
    operator.inputs.length > 0 && `${formatNumber(rowsIn)} in`,
    !isSink && `${formatNumber(rowsOut)} out`,
    withDropped && dropped && `${countsSlices ? 'some' : formatNumber(dropped)} dropped`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** Of an operator of the job in view, as of the step in view. */
export function cardFacts(workspace: Workspace, nodes: PlanNode[], node: PlanNode): CardFacts {
  const inspection = inspectionOf(workspace);
  const { shownJob: job, parts, finding, stopGroups } = inspection;
  const { id } = node.operator;
  const at = inspection.recordingAt(job);
  const recorded = at && at.step < at.recording.recordedSteps ? at : null;
  const counters = countersAt(workspace, job).find((each) => each.id === id);
  const path = finding?.kind === 'event' ? finding.fate.path : undefined;
  const stopped = stopGroups
    .filter((group) => group.job === job && group.operator === id && group.reason !== 'held')
    .map(({ reason, stops }) => ({
      reason,
      amount: stops.filter(({ end }) => end.step <= (at?.step ?? Infinity)).length,
    }))
    .filter(({ amount }) => amount > 0);
  const toldLate = stopped.some(({ reason }) => reason === 'late');
  return {
    rows: describeRows(node, nodes, counters, !recorded || !toldLate),
    held: recorded && (recorded.recording.sizes(id)[recorded.step] ?? 0),
    stopped,
    parts: partsEndingIn(parts, id).map(({ name }) => name),
    onPath: path?.some((stage) => stage.job === job && stage.operator === id),
  };
}
