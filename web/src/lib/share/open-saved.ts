import { FiddleDocument } from '@streamfiddle/document';
import { onDestroy, onMount } from 'svelte';
import { Workspace } from '$lib/workspace/workspace.svelte';
import type { SavedFiddle } from './links';
import { Recording } from './recording';

/** A workspace on a copy of the fiddle, showing its recording. Call it as a component starts. */
export function openSaved(saved: SavedFiddle): Workspace {
  const workspace = new Workspace({ doc: FiddleDocument.from(saved).doc });
  onMount(() => {
    if (saved.runId) workspace.show(Recording.load(saved.runId));
  });
  onDestroy(() => workspace.close());
  return workspace;
}
