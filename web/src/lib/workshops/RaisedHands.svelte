<script lang="ts">
  import Hand from '@lucide/svelte/icons/hand';
  import type { TrainerView } from '@streamfiddle/teaching/workshops';
  import Button from '$lib/ui/Button.svelte';
  import type { Workshop } from './workshop.svelte';

  interface Props {
    workshop: Workshop<TrainerView>;
    onvisit: (pad: string, page: string | null) => void;
  }

  let { workshop, onvisit }: Props = $props();

  const hands = $derived(
    workshop.view.pads
      .flatMap((pad) => pad.learners.map((learner) => ({ ...learner, pad: pad.id })))
      .filter(({ hand }) => hand !== null)
      .sort((a, b) => Number(a.hand) - Number(b.hand)),
  );
</script>

{#each hands as { id, name, pad, page } (id)}
  <div class="hand">
    <Hand />
    <span>{name}</span>
    <Button size="sm" aria-label="Step into {name}'s pad" onclick={() => onvisit(pad, page)}>
      Step in
    </Button>
    <Button
      size="sm"
      variant="ghost"
      aria-label="Lower {name}'s hand"
      onclick={() => workshop.lowerHand(id)}
    >
      Lower
    </Button>
  </div>
{:else}
  <p class="muted">None.</p>
{/each}

<style>
  .hand {
    display: flex;
    align-items: center;
    gap: 0.375rem;
  }

  .hand > :global(.lucide) {
    color: var(--warning);
  }

  .hand span {
    flex: 1;
    overflow-wrap: anywhere;
  }
</style>
