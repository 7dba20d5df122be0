import { FiddleDocument } from '@streamfiddle/document';
import { onDestroy, onMount } from 'svelte';
import { ALL_RESULTS } from '$lib/results/all-results';
import { Workspace } from '$lib/workspace/workspace.svelte';
import type { OpenLink } from './links';
import { Recording } from './recording';

/** A workspace on a copy of the fiddle, showing its recording. Call it as a component starts. */
export function openSaved({ saved, address }: OpenLink): Workspace {
  const workspace = new Workspace({ doc: FiddleDocument.from(saved).doc });
  if (address.allResults && saved.runId) {
    workspace.view.resultTab = ALL_RESULTS;
    workspace.expanded = true;
  }
  onMount(() => {
    if (saved.runId) workspace.show(Recording.load(saved.runId));
  });
  onDestroy(() => workspace.close());
  return workspace;
}
