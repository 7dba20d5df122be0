<script lang="ts">
  import { choiceOf, type Clock } from '@streamfiddle/core/fiddles';
  import Menu from '$lib/ui/Menu.svelte';
  import { mentionsClock } from './topics';
  import type { Workspace } from './workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const CLOCKS: Record<Clock, { label: string; detail: string }> = {
    real: { label: 'Real clock', detail: 'Time passes by itself, as on a cluster' },
    manual: {
      label: 'Manual clock',
      detail: 'Time passes when you say so, or by _wait in the data',
    },
    'event-time': {
      label: 'Event clock',
      detail: 'It is always the time of the latest event, as in a live job',
    },
  };

  const { fiddle, readOnly } = $derived(workspace);
  const chosen = $derived(choiceOf(fiddle, 'clock'));
  const items = $derived([
    { heading: 'The clock of TTL and processing time' },
    ...(Object.keys(CLOCKS) as Clock[]).map((clock) => ({
      ...CLOCKS[clock],
      checked: clock === chosen,
      disabled: readOnly,
      onselect: () => workspace.setClock(clock),
    })),
  ]);
</script>

{#if chosen !== 'real' || (fiddle.mode === 'streaming' && mentionsClock(fiddle))}
  <div role="group" aria-label="Clock" title="What TTL and processing time go by">
    <Menu label={CLOCKS[chosen].label} size="sm" align="end" {items} />
  </div>
{/if}

<style>
  div {
    display: flex;
  }
</style>
