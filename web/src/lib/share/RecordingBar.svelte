<script lang="ts">
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { Recording } from './recording';

  let { workspace }: { workspace: Workspace } = $props();

  const recording = $derived(workspace.run instanceof Recording ? workspace.run : null);
  const version = $derived(recording?.state.flinkVersion);
</script>

{#if recording}
  <Callout flush>
    A recorded run{version ? `, on Flink ${version}` : ''}. Edit or run it freely: the link stays as
    it is.
    {#snippet actions()}
      <Button
        size="sm"
        icon={RotateCcw}
        title="Play it again at its original pace"
        disabled={!recording.state.ended}
        onclick={() => workspace.show(recording.replay(), workspace.ranFiddle ?? undefined)}
      >
        Replay
      </Button>
    {/snippet}
  </Callout>
{/if}
