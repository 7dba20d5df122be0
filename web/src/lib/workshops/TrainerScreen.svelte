<script lang="ts">
  import Hand from '@lucide/svelte/icons/hand';
  import type { LessonOutline } from '@streamfiddle/teaching/lessons';
  import type { TrainerView } from '@streamfiddle/teaching/workshops';
  import { onMount, untrack } from 'svelte';
  import { api } from '$lib/api/client';
  import type { Pager } from '$lib/lessons/pager';
  import Screen from '$lib/lessons/Screen.svelte';
  import { Shelf, type OwnLesson } from '$lib/lessons/shelf.svelte';
  import TopBar from '$lib/lessons/TopBar.svelte';
  import Button from '$lib/ui/Button.svelte';
  import Menu, { type MenuAction } from '$lib/ui/Menu.svelte';
  import Segmented from '$lib/ui/Segmented.svelte';
  import Switch from '$lib/ui/Switch.svelte';
  import Board from './Board.svelte';
  import Connection from './Connection.svelte';
  import ProjectorNote from './ProjectorNote.svelte';
  import { countLearners } from './tally';
  import TrainerMenus from './TrainerMenus.svelte';
  import TrainerPage from './TrainerPage.svelte';
  import Visit from './Visit.svelte';
  import type { Workshop } from './workshop.svelte';

  let { workshop, course }: { workshop: Workshop<TrainerView>; course: LessonOutline[] } = $props();

  onMount(() => workshop.watch());

  const shelf = new Shelf();
  const view = $derived(workshop.view);
  const page = $derived(workshop.page(view.page) ?? workshop.pages[0]);
  const hands = $derived(
    view.pads.flatMap(({ learners }) => learners).filter(({ hand }) => hand).length,
  );

  // An empty board shows how to join, which is the first thing that a new workshop needs.
  let tab = $state<'lesson' | 'board'>(untrack(() => (view.pads.length > 0 ? 'lesson' : 'board')));
  let visit = $state.raw<{ pad: string; page: string } | null>(null);
  const visited = $derived(visit && workshop.page(visit.page));

  const pager: Pager = $derived({
    pages: workshop.pages,
    furthest: workshop.pages.length,
    isDone: (id) => view.revealed.includes(id),
    go: (id) => void workshop.steer({ page: id }),
    leads: true,
  });

  // The lessons that this workshop has been on come with it, to whichever computer it is taught from.
  let taught = $state.raw<Omit<OwnLesson, 'token'>[]>([]);
  const lessonId = $derived(view.lessonId);
  const imported = $derived([
    ...shelf.lessons,
    ...taught.filter(({ id }) => ![...course, ...shelf.lessons].some((known) => known.id === id)),
  ]);
  $effect(() => {
    if (!workshop.connected || taught.some(({ id }) => id === lessonId)) return;
    // After a failure, the next connection asks again.
    api.get<typeof taught>(workshop.path('/lessons'), workshop).then(
      (lessons) => (taught = lessons),
      () => undefined,
    );
  });

  function show(chosen: typeof tab): void {
    tab = chosen;
    visit = null;
  }

  function lessonItem(lesson: { id: string; title: string; token?: string }): MenuAction {
    const checked = lesson.id === view.lessonId;
    const choice = { lesson: lesson.id, lessonToken: lesson.token };
    return { label: lesson.title, checked, onselect: () => checked || workshop.steer(choice) };
  }
</script>

<Screen title="Teaching {view.title}">
  {#snippet bar()}
    <TopBar>
      <h1 class="sr-only">Teaching {view.title}</h1>
      <Menu
        label={view.title}
        items={[
          { heading: 'Move the class to' },
          ...course.map(lessonItem),
          ...(imported.length > 0 ? [{ heading: 'Your lessons' }] : []),
          ...imported.map(lessonItem),
        ]}
      />
      <Segmented
        label="View"
        value={tab}
        onchange={show}
        options={[
          { value: 'lesson', label: 'Lesson' },
          { value: 'board', label: `Board (${countLearners(view.pads)})` },
        ]}
      />
      {#if hands > 0}
        <Button variant="ghost" aria-label="Raised hands: {hands}" onclick={() => show('board')}>
          <span class="hands"><Hand /> {hands}</span>
        </Button>
      {/if}
      {#snippet end()}
        <Connection connected={workshop.connected} />
        <Switch
          label="Class follows me"
          title="Off: learners move through the lesson at their own pace"
          checked={view.paced}
          onchange={(paced) => workshop.steer({ paced })}
        />
        <TrainerMenus {workshop} />
      {/snippet}
    </TopBar>
  {/snippet}

  {#if tab === 'lesson'}<ProjectorNote {workshop} />{/if}
  <!-- It lasts while the board is up, so that the trainer stays in the pad that the class watches. -->
  {#key page?.id}
    {#if page}<TrainerPage {workshop} {page} {pager} shown={tab === 'lesson'} />{/if}
  {/key}
  {#if tab === 'board' && visit && visited}
    {#key visit}
      {const { pad } = $derived(visit)}
      <Visit
        {workshop}
        padId={pad}
        page={visited}
        onturn={(key) => (visit = { pad, page: key })}
        onleave={() => (visit = null)}
      />
    {/key}
  {:else if tab === 'board'}
    <Board
      {workshop}
      onvisit={(pad, key) => (visit = { pad, page: workshop.page(key)?.id ?? view.page })}
    />
  {/if}
</Screen>

<style>
  .hands {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    color: var(--warning);
    font-weight: 600;
  }
</style>
