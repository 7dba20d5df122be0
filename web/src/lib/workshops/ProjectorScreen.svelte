<script lang="ts">
  import { padName, type TrainerView } from '@streamfiddle/teaching/workshops';
  import { onMount } from 'svelte';
  import FiddlePage from '$lib/lessons/FiddlePage.svelte';
  import PredictionPage from '$lib/lessons/PredictionPage.svelte';
  import Screen from '$lib/lessons/Screen.svelte';
  import TopBar from '$lib/lessons/TopBar.svelte';
  import { count } from '$lib/ui/format';
  import ClassPulse from './ClassPulse.svelte';
  import Connection from './Connection.svelte';
  import Invitation from './Invitation.svelte';
  import { apiPathOf } from './page-path';
  import { countLearners } from './tally';
  import WatchedPad from './WatchedPad.svelte';
  import type { Workshop } from './workshop.svelte';

  let { workshop }: { workshop: Workshop<TrainerView> } = $props();

  onMount(() => workshop.watch());

  // For this window only: the trainer's own, which shares the stored choice, keeps its size.
  onMount(() => {
    const { dataset } = document.documentElement;
    const { size = 'normal' } = dataset;
    dataset.size = 'large';
    return () => (dataset.size = size);
  });

  const view = $derived(workshop.view);
  const lent = $derived(view.projector.show === 'pad' ? view.projector : null);
  const lender = $derived(view.pads.find(({ id }) => id === lent?.pad));
  const page = $derived(workshop.page(lent && lender ? lent.page : view.page));
  const revealed = $derived(page !== undefined && view.revealed.includes(page.id));
</script>

<Screen title="Projector: {view.title}">
  {#snippet bar()}
    <TopBar>
      <h1>{view.title}</h1>
      {#snippet end()}
        <Connection connected={workshop.connected} />
        {#if page && view.projector.show !== 'invitation'}
          <ClassPulse {page} pads={view.pads} />
          <span class="join muted">Code <strong class="mono">{workshop.code}</strong></span>
        {/if}
      {/snippet}
    </TopBar>
  {/snippet}

  {#if view.projector.show === 'invitation' || !page}
    <div class="welcome">
      <Invitation code={workshop.code} large />
      <p class="muted" role="status">
        {count(countLearners(view.pads), 'person has', 'people have')} joined
      </p>
    </div>
  {:else if page.kind === 'prediction' && !lender}
    {#key page.id}
      <PredictionPage
        {page}
        path={apiPathOf(page.id)}
        askOutcome={() => workshop.outcome(page.id)}
        answered={revealed}
        tally={revealed ? view.tallies[page.id] : undefined}
      />
    {/key}
  {:else}
    <FiddlePage
      {page}
      solution={revealed ? view.solutions[page.id] : undefined}
      explanationHtml={revealed ? view.explanationsHtml[page.id] : undefined}
    >
      {#snippet work()}
        <div class="pad">
          <WatchedPad
            untitled={!lender}
            {page}
            name="Projector"
            ticket={lender ? view.projectedRoom : view.trainerRoom}
            title="{lender ? padName(lender) : 'Trainer'}'s pad"
          />
        </div>
      {/snippet}
    </FiddlePage>
  {/if}
</Screen>

<style>
  .welcome {
    display: grid;
    flex: 1;
    align-content: center;
    gap: var(--space-5);
    padding: var(--space-4);
  }

  .welcome > p {
    font-size: var(--text-md);
    text-align: center;
  }

  .pad {
    display: contents;
  }

  /* The projector follows the pad, so it needs only the name of the view that shows. */
  .pad :global([aria-label='View'] [aria-selected='false']) {
    display: none;
  }

  .join {
    margin-left: var(--space-4);
  }
</style>
