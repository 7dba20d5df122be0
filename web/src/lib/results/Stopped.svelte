<script lang="ts">
  import type { Fix, RunState } from '@streamfiddle/core/runs';
  import { setModeEdits } from '@streamfiddle/sql';
  import { fixAndRerun, mayApply } from '$lib/editor/apply-fix';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { explainStop } from './stop-explanation';

  /** Says why a run was stopped, where that was not its user's doing. */
  let { workspace, run }: { workspace: Workspace; run: RunState } = $props();

  const explanation = $derived(explainStop(run));
  const toBatch = $derived.by((): Fix | null => {
    const { ranFiddle, canRun, stale } = workspace;
    if (!explanation?.batchHelps || !ranFiddle || !canRun || stale) return null;
    const edits = (['schema', 'query'] as const).flatMap((panel) =>
      setModeEdits(ranFiddle[panel], 'batch').map((edit) => ({ ...edit, panel })),
    );
    const fix: Fix = { label: 'Run in batch mode', edits, mode: 'batch' };
    return mayApply(workspace, fix) ? fix : null;
  });
</script>

{#if explanation}
  <Callout flush tone="warning">
    {explanation.text}
    {#snippet actions()}
      {#if toBatch}
        {const fix = $derived(toBatch)}
        <Button size="sm" onclick={() => fixAndRerun(workspace, fix)}>{fix.label}</Button>
      {/if}
    {/snippet}
  </Callout>
{/if}
