import type { Flink } from '@streamfiddle/core/fiddles';
import { viewChoices } from '$lib/results/view-choices.svelte';
import type { Workspace } from '$lib/workspace/workspace.svelte';

export type ComparedForm = 'table' | 'changelog' | 'plan';

/** What the Compare tab shows. */
export const comparisonOf = viewChoices<{ picked: string | null; form: ComparedForm }>({
  picked: null,
  form: 'table',
});

export function versionLabel(flink: Flink): string {
  return `Flink ${flink}`;
}

/** Opens the Compare tab on that version, after a run of the fiddle as it is now. */
export function compareWith(workspace: Workspace, flink: Flink): void {
  comparisonOf(workspace).picked = versionLabel(flink);
  workspace.view.resultTab = 'compare';
  if (!workspace.run || workspace.stale) void workspace.start();
}
