<script lang="ts">
  import type { BoardLearner, TrainerView } from '@streamfiddle/teaching/workshops';
  import Button from '$lib/ui/Button.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import BoardGrid from './BoardGrid.svelte';
  import Invitation from './Invitation.svelte';
  import RaisedHands from './RaisedHands.svelte';
  import Troubles from './Troubles.svelte';
  import type { Workshop } from './workshop.svelte';

  interface Props {
    workshop: Workshop<TrainerView>;
    onvisit: (pad: string, page: string | null) => void;
  }

  let { workshop, onvisit }: Props = $props();

  const view = $derived(workshop.view);
  let leaving = $state.raw<BoardLearner | null>(null);

  async function remove({ id }: BoardLearner): Promise<void> {
    await workshop.removeLearner(id);
    leaving = null;
  }
</script>

{#if view.pads.length === 0}
  <div class="empty">
    <h2>Nobody has joined yet</h2>
    <Invitation code={workshop.code} />
  </div>
{:else}
  <div class="board">
    <div class="grid">
      <BoardGrid
        {view}
        pages={workshop.pages}
        {onvisit}
        onremove={(learner) => (leaving = learner)}
      />
    </div>
    <div class="side">
      <section aria-labelledby="hands">
        <h2 id="hands">Raised hands</h2>
        <RaisedHands {workshop} {onvisit} />
      </section>
      <section aria-labelledby="troubles">
        <h2 id="troubles">Stuck on</h2>
        <Troubles {workshop} {onvisit} />
      </section>
    </div>
  </div>
{/if}

{#if leaving}
  {const learner = $derived(leaving)}
  <Dialog open title="Take {learner.name} off the board?" onclose={() => (leaving = null)}>
    <p>
      They lose their pad, and their results leave the board and the export. If they join again,
      they start afresh.
    </p>
    {#snippet footer()}
      <Button onclick={() => (leaving = null)}>Cancel</Button>
      <Button variant="danger" onclick={() => remove(learner)}>Take off</Button>
    {/snippet}
  </Dialog>
{/if}

<style>
  .empty {
    display: grid;
    gap: var(--space-5);
    width: min(40rem, 100%);
    margin: 14vh auto 0;
    padding: var(--space-4);
  }

  .empty h2 {
    font-size: var(--text-lg);
  }

  .board {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) 21rem;
    min-height: 0;
  }

  .grid,
  .side {
    overflow: auto;
  }

  .side {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: var(--space-5);
    padding: var(--space-3) var(--space-4);
    border-left: 1px solid var(--border);
    background: var(--bg-subtle);
  }

  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
  }

  section h2 {
    font-size: var(--text-sm);
  }

  @media (width < 52rem) {
    .board {
      grid-template: minmax(0, 3fr) minmax(0, 2fr) / minmax(0, 1fr);
    }

    .side {
      border-top: 1px solid var(--border);
      border-left: 0;
    }
  }
</style>
