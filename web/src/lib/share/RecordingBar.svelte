<script lang="ts">
  import Callout from '$lib/ui/Callout.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { Recording } from './recording';
  import ReplayButton from './ReplayButton.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const recording = $derived(workspace.run instanceof Recording ? workspace.run : null);
  const version = $derived(recording?.state.flinkVersion);
</script>

{#if recording}
  <Callout flush>
    A recorded run{version ? `, on Flink ${version}` : ''}. Edit or run it freely: the link stays as
    it is.
    {#snippet actions()}
      <ReplayButton {workspace} {recording} />
    {/snippet}
  </Callout>
{/if}
