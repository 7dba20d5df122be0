<script lang="ts">
  import Eye from '@lucide/svelte/icons/eye';
  import Footprints from '@lucide/svelte/icons/footprints';
  import Hand from '@lucide/svelte/icons/hand';
  import { PUSHED, splitPageKey, type LearnerView } from '@streamfiddle/teaching/workshops';
  import { onMount, tick, untrack } from 'svelte';
  import { api } from '$lib/api/client';
  import type { Pager } from '$lib/lessons/pager';
  import Screen from '$lib/lessons/Screen.svelte';
  import TopBar from '$lib/lessons/TopBar.svelte';
  import Button from '$lib/ui/Button.svelte';
  import { toast, type ToastOptions } from '$lib/ui/toasts.svelte';
  import Connection from './Connection.svelte';
  import LearnerMenu from './LearnerMenu.svelte';
  import LearnerPage from './LearnerPage.svelte';
  import type { Workshop } from './workshop.svelte';

  let { workshop, onleave }: { workshop: Workshop<LearnerView>; onleave: () => void } = $props();

  onMount(() => workshop.watch());

  const view = $derived(workshop.view);
  const { paced, page: classKey, pad } = $derived(view);
  const classIndex = $derived(workshop.pages.findIndex(({ id }) => id === classKey));

  let wanted = $state(untrack(() => (paced ? classKey : (view.lastPage ?? classKey))));
  let watching = $state(false);

  /** Speaks once the page that is being left has closed, and the new one is up. */
  function tellOnArrival(message: string, options?: ToastOptions): void {
    void tick().then(() => toast(message, options));
  }

  // A paced class goes wherever the trainer does. A roaming one is only fetched for a new fiddle
  // or another lesson.
  const handedOut = untrack(() => view.pushed.map(({ page }) => page));
  $effect(() => {
    const key = classKey;
    const before = untrack(() => wanted);
    const isNew = splitPageKey(key).lessonId === PUSHED && !handedOut.includes(key);
    if (paced || isNew || untrack(() => !workshop.page(wanted))) wanted = key;
    if (!isNew) return;
    handedOut.push(key);
    const action = { label: 'Back to my page', run: () => (wanted = before) };
    tellOnArrival('The trainer handed out a fiddle. Your own page is as you left it.', { action });
  });

  const page = $derived(workshop.page(wanted) ?? workshop.page(classKey) ?? workshop.pages[0]);
  const key = $derived(page?.id);
  // A fiddle that was pushed from the class's page is the learner's own, so it is never ahead.
  const ahead = $derived(
    workshop.pages.findIndex(
      ({ id }, at) => at > classIndex && splitPageKey(id).lessonId !== PUSHED,
    ),
  );
  const pager: Pager = $derived({
    pages: workshop.pages,
    furthest: paced && ahead !== -1 ? ahead - 1 : workshop.pages.length,
    isDone: (id) => view.passed.includes(id) || id in view.votes,
    go: (id) => (wanted = id),
  });

  /** The trainer's pad is on the class's page, and a page of text has no room for it. */
  function watch(): void {
    watching = !watching;
    if (!watching || page?.kind === 'fiddle' || page?.kind === 'exercise') return;
    if (view.trainerRoom && key !== classKey) wanted = classKey;
    else toast("The trainer's pad shows beside your own, on pages that have one.");
  }

  let lastPad = untrack(() => pad);
  $effect(() => {
    if (pad === lastPad) return;
    lastPad = pad;
    if (untrack(() => view.visiting)) return;
    tellOnArrival('You are back in your own pad. What you passed together still counts.');
  });

  $effect(() => {
    // Only the board's picture of where this learner is depends on it, so a failure is let go.
    if (workshop.connected)
      api.put(workshop.path('/me'), { page: key }, workshop).catch(() => undefined);
  });
</script>

<Screen title={view.title}>
  {#snippet bar()}
    <TopBar slim>
      <h1>{view.title}</h1>
      {#if key !== classKey && classIndex !== -1}
        <Button
          size="sm"
          variant="ghost"
          icon={Footprints}
          collapses
          onclick={() => (wanted = classKey)}
        >
          The trainer is on page {classIndex + 1}: go there
        </Button>
      {/if}
      {#snippet end()}
        <Connection connected={workshop.connected} />
        <Button icon={Eye} collapses pressed={watching} onclick={watch}>Trainer's pad</Button>
        <Button
          icon={Hand}
          collapses
          pressed={view.handRaised}
          onclick={() => workshop.changeMe({ handRaised: !view.handRaised })}
        >
          {view.handRaised ? 'Lower hand' : 'Raise hand'}
        </Button>
        <LearnerMenu {workshop} {onleave} />
      {/snippet}
    </TopBar>
  {/snippet}

  {#key `${pad} ${key}`}
    {#if page}<LearnerPage {workshop} {page} {pager} {watching} />{/if}
  {/key}
</Screen>
