<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import Hand from '@lucide/svelte/icons/hand';
  import Projector from '@lucide/svelte/icons/projector';
  import type { PageView } from '@streamfiddle/teaching/lessons';
  import { padName, type TrainerView } from '@streamfiddle/teaching/workshops';
  import { onDestroy, untrack } from 'svelte';
  import Aside from '$lib/lessons/Aside.svelte';
  import { Checker } from '$lib/lessons/checker.svelte';
  import FiddlePage from '$lib/lessons/FiddlePage.svelte';
  import type { Pager } from '$lib/lessons/pager';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import NewLinkDialog from './NewLinkDialog.svelte';
  import { Pad } from './pad.svelte';
  import PadView from './PadView.svelte';
  import { apiPathOf } from './page-path';
  import SolutionPeek from './SolutionPeek.svelte';
  import type { Workshop } from './workshop.svelte';

  interface Props {
    /** Fixed for the component's life, as are `padId` and `page`. */
    workshop: Workshop<TrainerView>;
    padId: string;
    page: PageView;
    onturn: (page: string) => void;
    onleave: () => void;
  }

  let { onturn, onleave, ...fixed }: Props = $props();

  const { workshop, padId, page } = untrack(() => ({ ...fixed }));
  const pad = new Pad(page, 'Trainer', () => workshop.openRoom(page.id, padId));
  onDestroy(() => pad.close());

  // The lesson's route records nothing, so the trainer's checks do not count as the learner's.
  const checker = new Checker({ path: `${apiPathOf(page.id)}/attempts` });

  let relinking = $state(false);

  const owners = $derived(workshop.view.pads.find(({ id }) => id === padId));
  const trouble = $derived(owners?.work[page.id]?.trouble);
  const raised = $derived(owners?.learners.filter(({ hand }) => hand !== null) ?? []);
  const projected = $derived.by(() => {
    const { projector } = workshop.view;
    return projector.show === 'pad' && projector.pad === padId && projector.page === page.id;
  });
  const pager: Pager = $derived({
    pages: workshop.pages,
    furthest: workshop.pages.length,
    isDone: (id) => owners?.work[id]?.status === 'passed',
    go: onturn,
  });

  function lowerHands(): void {
    for (const { id } of raised) void workshop.lowerHand(id);
  }

  function project(): void {
    void workshop.steer({
      projector: projected ? { show: 'page' } : { show: 'pad', pad: padId, page: page.id },
    });
  }
</script>

<Callout flush>
  You are in the pad of <strong>{owners ? padName(owners) : 'someone who has left'}</strong>. They
  see your cursor and your edits. Your runs and checks are not counted.
  {#snippet actions()}
    {#if raised.length > 0}<Button size="sm" icon={Hand} onclick={lowerHands}>
        Lower hand
      </Button>{/if}
    <Button
      size="sm"
      icon={Projector}
      pressed={projected}
      disabled={page.kind === 'text'}
      onclick={project}
    >
      {projected ? 'Take off the projector' : 'Put on the projector'}
    </Button>
    {#if owners}<Button size="sm" onclick={() => (relinking = true)}>Lost link?</Button>{/if}
    <Button size="sm" icon={ArrowLeft} onclick={onleave}>Back to the board</Button>
  {/snippet}
</Callout>
{#if relinking && owners}
  <NewLinkDialog {workshop} learners={owners.learners} onclose={() => (relinking = false)} />
{/if}
<FiddlePage {page} {pager} {checker} workspace={pad.workspace}>
  {#if trouble}<Aside title="Stuck on" tone="accent"><p>{trouble.message}</p></Aside>{/if}
  <SolutionPeek {page} view={workshop.view} />
  {#snippet work()}<PadView {pad} />{/snippet}
</FiddlePage>
