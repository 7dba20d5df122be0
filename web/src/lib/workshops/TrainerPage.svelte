<script lang="ts">
  import Eye from '@lucide/svelte/icons/eye';
  import EyeOff from '@lucide/svelte/icons/eye-off';
  import Play from '@lucide/svelte/icons/play';
  import Send from '@lucide/svelte/icons/send';
  import type { PageView } from '@streamfiddle/teaching/lessons';
  import type { TrainerView } from '@streamfiddle/teaching/workshops';
  import { onDestroy, untrack } from 'svelte';
  import { Checker } from '$lib/lessons/checker.svelte';
  import FiddlePage from '$lib/lessons/FiddlePage.svelte';
  import type { Pager } from '$lib/lessons/pager';
  import PredictionPage from '$lib/lessons/PredictionPage.svelte';
  import Button from '$lib/ui/Button.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import ClassPulse from './ClassPulse.svelte';
  import { Pad } from './pad.svelte';
  import PadView from './PadView.svelte';
  import { apiPathOf } from './page-path';
  import SolutionPeek from './SolutionPeek.svelte';
  import type { Workshop } from './workshop.svelte';

  interface Props {
    /** Fixed for the component's life, as is `page`. */
    workshop: Workshop<TrainerView>;
    page: PageView;
    pager: Pager;
    shown: boolean;
  }

  let { pager, shown, ...fixed }: Props = $props();

  const { workshop, page } = untrack(() => ({ ...fixed }));
  const view = $derived(workshop.view);
  const revealed = $derived(view.revealed.includes(page.id));

  const pad = new Pad(page, 'Trainer', () => workshop.openRoom(page.id));
  onDestroy(() => pad.close());
  const { workspace } = $derived(pad);

  const checker = new Checker({
    path: workshop.path('/attempts'),
    token: workshop.token,
    fields: { page: page.id },
  });

  async function push(): Promise<void> {
    const pushed = workspace && (await workshop.push(workspace.fiddle));
    if (!pushed) return;
    toast('Everyone has a copy on a new page. Their own work is as they left it.', {
      action: { label: 'Undo', run: () => void workshop.takeBack(pushed) },
    });
  }
</script>

{#snippet work()}
  <PadView {pad}>
    {#snippet tools()}
      <Button
        icon={Send}
        collapses
        title="Give every learner a copy of this fiddle"
        disabled={!workspace}
        onclick={push}
      >
        Push to everyone
      </Button>
    {/snippet}
  </PadView>
{/snippet}

{#snippet controls(reveal: string, conceal: string)}
  <section class="controls" aria-label="The class on this page">
    <ClassPulse {page} pads={view.pads} />
    <Button
      icon={revealed ? EyeOff : page.task ? Eye : Play}
      variant={page.task || revealed ? 'default' : 'primary'}
      onclick={() => workshop.steer(revealed ? { conceal: page.id } : { reveal: page.id })}
    >
      {revealed ? conceal : reveal}
    </Button>
    {#if !revealed}<SolutionPeek {page} {view} />{/if}
  </section>
{/snippet}

{#if shown && page.kind === 'prediction'}
  <PredictionPage
    {page}
    {pager}
    path={apiPathOf(page.id)}
    askOutcome={() => workshop.outcome(page.id)}
    answered={revealed}
    tally={view.tallies[page.id]}
    fiddle={work}
  >
    {@render controls('Close the vote and run it', 'Reopen for those who have not voted')}
  </PredictionPage>
{:else if shown}
  <FiddlePage
    {page}
    {pager}
    {checker}
    {workspace}
    {work}
    solution={revealed ? view.solutions[page.id] : undefined}
    explanationHtml={revealed ? view.explanationsHtml[page.id] : undefined}
  >
    {#if page.task}{@render controls('Reveal the solution', 'Hide the solution')}{/if}
  </FiddlePage>
{/if}

<style>
  .controls {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
    padding: var(--space-3);
    border: 1px solid var(--border);
    border-radius: var(--radius-lg);
    background: var(--bg);
    font-size: var(--text-sm);
  }
</style>
