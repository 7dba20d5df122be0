<!-- Beside the stepper: the ways into a trail that need no pointer. -->
<script lang="ts">
  import ListX from '@lucide/svelte/icons/list-x';
  import Route from '@lucide/svelte/icons/route';
  import Button from '$lib/ui/Button.svelte';
  import { formatNumber } from '$lib/ui/format';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { inspectionOf } from './inspection.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const inspection = $derived(inspectionOf(workspace));
  const { trace, position, recorded, stops, stopGroups, trail } = $derived(inspection);
  const step = $derived(trace?.steps[position - 1]);
  const listed = $derived(trail?.kind === 'left-out');
  const onlyHeld = $derived(stopGroups.every(({ reason }) => reason === 'held'));
</script>

{#if recorded}
  <Button
    size="sm"
    variant="ghost"
    icon={Route}
    collapses
    title="Follow this step’s event through the query"
    disabled={step?.event !== 'row' || !step.probes}
    onclick={() => inspection.followEvent(position - 1)}
  >
    Follow
  </Button>
  {#if stops.size > 0}
    <Button
      size="sm"
      variant="ghost"
      icon={ListX}
      collapses
      title="The events that are in no row of the result, and why"
      pressed={listed}
      onclick={() => inspection.follow(listed ? null : { kind: 'left-out' })}
    >
      {formatNumber(stops.size)}
      {onlyHeld ? 'held back' : 'left out'}
    </Button>
  {/if}
{/if}
