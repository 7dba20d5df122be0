import type { Workspace } from '$lib/workspace/workspace.svelte';

/**
 * Makes a place for what a person has chosen in a result view. The view is destroyed when another
 * tab is shown, so its choices are kept for as long as their workspace lives.
 */
export function viewChoices<Choices extends object>(
  initial: Choices,
): (workspace: Workspace) => Choices {
  const kept = new WeakMap<Workspace, Choices>();
  return (workspace) => {
    const choices = $state({ ...initial });
    if (!kept.has(workspace)) kept.set(workspace, choices);
    return kept.get(workspace) ?? choices;
  };
}
