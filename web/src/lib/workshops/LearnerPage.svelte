<script lang="ts">
  import type { PageView } from '@streamfiddle/teaching/lessons';
  import type { LearnerView } from '@streamfiddle/teaching/workshops';
  import { onDestroy, untrack } from 'svelte';
  import { MediaQuery } from 'svelte/reactivity';
  import { api } from '$lib/api/client';
  import { Checker } from '$lib/lessons/checker.svelte';
  import FiddlePage from '$lib/lessons/FiddlePage.svelte';
  import type { Pager } from '$lib/lessons/pager';
  import PredictionPage from '$lib/lessons/PredictionPage.svelte';
  import Split from '$lib/ui/Split.svelte';
  import { Pad } from './pad.svelte';
  import PadView from './PadView.svelte';
  import { apiPathOf } from './page-path';
  import WatchedPad from './WatchedPad.svelte';
  import type { Workshop } from './workshop.svelte';

  interface Props {
    /** Fixed for the component's life, as is `page`. */
    workshop: Workshop<LearnerView>;
    page: PageView;
    pager: Pager;
    /** Show the trainer's pad as well. */
    watching: boolean;
  }

  let { pager, watching, ...fixed }: Props = $props();

  const { workshop, page } = untrack(() => ({ ...fixed }));
  const view = $derived(workshop.view);
  const wide = new MediaQuery('width >= 64rem');

  const pad = new Pad(page, workshop.view.name, () => workshop.openRoom(page.id));
  onDestroy(() => pad.close());

  const checker = new Checker({
    path: workshop.path('/attempts'),
    token: workshop.token,
    fields: { page: page.id },
    onPass: () => void workshop.refresh(),
  });

  function vote(choice: number): void {
    void workshop.act(api.post(workshop.path('/votes'), { page: page.id, choice }, workshop));
  }
</script>

{#snippet own()}<PadView {pad} />{/snippet}
{#snippet trainers()}
  <WatchedPad
    ticket={view.trainerRoom}
    page={workshop.page(view.page)}
    title="Trainer's pad"
    name={view.name}
  />
{/snippet}
{#snippet work()}
  {#if watching && wide.current}
    <Split direction="row" label="Width of your pad" first={own} second={trainers} />
  {:else if watching}
    <div class="watched" {@attach (element) => element.scrollIntoView({ block: 'nearest' })}>
      {@render trainers()}
    </div>
  {:else}
    {@render own()}
  {/if}
{/snippet}

{#if page.kind === 'prediction'}
  {const chosen = $derived(view.votes[page.id])}
  {const answered = $derived(view.answered.includes(page.id))}
  {const final = $derived(view.finalVotes.includes(page.id))}
  <PredictionPage
    {page}
    {pager}
    {chosen}
    {answered}
    path={apiPathOf(page.id)}
    tally={view.tallies[page.id]}
    onchoose={final ? undefined : vote}
    askOutcome={() => workshop.outcome(page.id)}
    fiddle={work}
  >
    {#if chosen !== undefined && !answered}
      <p class="muted" role="status">
        Your vote is in.
        {final
          ? 'The trainer will show the answer.'
          : 'You can change it until the trainer shows the answer.'}
      </p>
    {/if}
  </PredictionPage>
{:else}
  <FiddlePage
    {page}
    {pager}
    {checker}
    {work}
    workspace={pad.workspace}
    solution={view.solutions[page.id]}
    explanationHtml={view.explanationsHtml[page.id]}
  />
{/if}

<style>
  .watched {
    display: flex;
    flex: 1;
    min-height: 0;
  }
</style>
