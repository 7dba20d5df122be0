<script lang="ts">
  import { padName, type TrainerView } from '@streamfiddle/teaching/workshops';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import type { Workshop } from './workshop.svelte';

  let { workshop }: { workshop: Workshop<TrainerView> } = $props();

  // The projector is behind the trainer's back, so they would demonstrate to nobody.
  const elsewhere = $derived.by(() => {
    const { projector, pads } = workshop.view;
    if (projector.show === 'invitation') return 'how to join';
    const lender = pads.find(({ id }) => projector.show === 'pad' && id === projector.pad);
    return lender && `${padName(lender)}'s pad`;
  });
</script>

{#if elsewhere}
  <Callout flush>
    The projector shows {elsewhere}.
    {#snippet actions()}
      <Button size="sm" onclick={() => workshop.steer({ projector: { show: 'page' } })}>
        Project this page
      </Button>
    {/snippet}
  </Callout>
{/if}
