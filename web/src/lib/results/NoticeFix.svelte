<script lang="ts">
  import Wrench from '@lucide/svelte/icons/wrench';
  import type { Fix } from '@streamfiddle/core/runs';
  import { fixAndRerun, mayApply } from '$lib/editor/apply-fix';
  import Button from '$lib/ui/Button.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';

  let { workspace, fix }: { workspace: Workspace; fix: Fix | undefined } = $props();

  // Its places hold only for the text that ran.
  const fits = $derived(workspace.ranFiddle !== null && !workspace.stale);
</script>

{#if fix && fits && mayApply(workspace, fix)}
  <Button size="sm" icon={Wrench} onclick={() => fixAndRerun(workspace, fix)}>{fix.label}</Button>
{/if}
