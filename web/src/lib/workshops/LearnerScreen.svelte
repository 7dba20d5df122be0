<script lang="ts">
  import Eye from '@lucide/svelte/icons/eye';
  import Hand from '@lucide/svelte/icons/hand';
  import { PUSHED, splitPageKey, type LearnerView } from '@streamfiddle/teaching/workshops';
  import { onMount, untrack } from 'svelte';
  import { api } from '$lib/api/client';
  import type { Pager } from '$lib/lessons/pager';
  import Screen from '$lib/lessons/Screen.svelte';
  import TopBar from '$lib/lessons/TopBar.svelte';
  import Button from '$lib/ui/Button.svelte';
  import Connection from './Connection.svelte';
  import LearnerMenu from './LearnerMenu.svelte';
  import LearnerPage from './LearnerPage.svelte';
  import type { Workshop } from './workshop.svelte';

  let { workshop }: { workshop: Workshop<LearnerView> } = $props();

  onMount(() => workshop.watch());

  const view = $derived(workshop.view);
  const { paced, page: classKey, pad } = $derived(view);
  const classIndex = $derived(workshop.pages.findIndex(({ id }) => id === classKey));

  let wanted = $state(untrack(() => (paced ? classKey : (view.lastPage ?? classKey))));
  let watching = $state(false);

  // A paced class goes wherever the trainer does. A roaming one is only fetched for a new fiddle
  // or another lesson.
  let pushes = untrack(() => view.pushed.length);
  $effect(() => {
    const key = classKey;
    const pushed = untrack(() => view.pushed.length);
    const handedOut = pushed > pushes && splitPageKey(key).lessonId === PUSHED;
    if (paced || handedOut || untrack(() => !workshop.page(wanted))) wanted = key;
    pushes = pushed;
  });

  const page = $derived(workshop.page(wanted) ?? workshop.page(classKey) ?? workshop.pages[0]);
  const key = $derived(page?.id);
  const pager: Pager = $derived({
    pages: workshop.pages,
    furthest: paced ? classIndex : workshop.pages.length,
    isDone: (id) => view.passed.includes(id) || id in view.votes,
    go: (id) => (wanted = id),
  });

  $effect(() => {
    // Only the board's picture of where this learner is depends on it, so a failure is let go.
    if (workshop.connected)
      api.put(workshop.path('/me'), { page: key }, workshop).catch(() => undefined);
  });
</script>

<Screen title={view.title}>
  {#snippet bar()}
    <TopBar>
      <h1>{view.title}</h1>
      {#if key !== classKey && classIndex !== -1}
        <Button size="sm" variant="ghost" onclick={() => (wanted = classKey)}>
          The trainer is on page {classIndex + 1}: go there
        </Button>
      {/if}
      {#snippet end()}
        <Connection connected={workshop.connected} />
        <Button icon={Eye} pressed={watching} onclick={() => (watching = !watching)}>
          Trainer's pad
        </Button>
        <Button
          icon={Hand}
          pressed={view.handRaised}
          onclick={() => workshop.changeMe({ handRaised: !view.handRaised })}
        >
          {view.handRaised ? 'Lower hand' : 'Raise hand'}
        </Button>
        <LearnerMenu {workshop} />
      {/snippet}
    </TopBar>
  {/snippet}

  {#key `${pad} ${key}`}
    {#if page}<LearnerPage {workshop} {page} {pager} {watching} />{/if}
  {/key}
</Screen>
