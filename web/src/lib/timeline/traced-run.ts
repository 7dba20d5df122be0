import type { TraceState } from '@streamfiddle/core/runs';

import type { Workspace } from '$lib/workspace/workspace.svelte';

/** How many steps the views show. */
export function positionOf(workspace: Workspace): number {
  const total = workspace.run?.state.trace?.steps.length ?? 0;
  return Math.max(0, Math.min(workspace.view.step ?? total, total));
}

/** At the last step, the views go back to following the run. */
export function moveTo(workspace: Workspace, position: number): void {
  const trace = workspace.run?.state.trace;
  if (!trace) return;
  workspace.view.step = position >= trace.steps.length ? null : Math.max(0, position);
  if (workspace.resultIndex !== trace.result) workspace.view.result = null;
}

/** Steps with the left and right arrows, Home and End. */
export function stepByKey(workspace: Workspace, event: KeyboardEvent): void {
  if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
  const position = positionOf(workspace);
  const targets: Partial<Record<string, number>> = {
    ArrowLeft: position - 1,
    ArrowRight: position + 1,
    Home: 0,
    End: Infinity,
  };
  const target = targets[event.key];
  if (target === undefined) return;
  event.preventDefault();
  moveTo(workspace, target);
}

/** The trace, while this person may send events into it. */
export function openTrace({ run, canRun }: Workspace): TraceState | null {
  return canRun && run?.token && run.state.trace?.open ? run.state.trace : null;
}
