<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { goto } from '$app/navigation';
  import type { Pager } from '$lib/lessons/pager';
  import { lessonLink, pageApiPath } from '$lib/lessons/paths';
  import { Progress } from '$lib/lessons/progress.svelte';
  import Screen from '$lib/lessons/Screen.svelte';
  import SoloPage from '$lib/lessons/SoloPage.svelte';
  import TopBar from '$lib/lessons/TopBar.svelte';
  import Button from '$lib/ui/Button.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();

  const { lesson, page, following } = $derived(data);
  const path = $derived(pageApiPath(lesson.id, page.id));
  const progress = $derived(new Progress(lesson.id));
  const pager: Pager = $derived({
    pages: lesson.pages,
    furthest: lesson.pages.length,
    isDone: (id) => progress.isDone(id),
    go: (id) => void goto(lessonLink(lesson.id, id)),
  });
</script>

<Screen title="{page.title} · {lesson.title}">
  {#snippet bar()}
    <TopBar>
      <Button variant="ghost" href="/learn">Course</Button>
      <ChevronRight class="muted" />
      <h1>{lesson.title}</h1>
    </TopBar>
  {/snippet}

  {#key path}
    <SoloPage {page} {path} {progress} {pager}>
      {#snippet finish()}
        <Button href={following ? lessonLink(following.id) : '/learn'} title={following?.title}>
          {following ? 'Next lesson' : 'All lessons'}
          <ArrowRight />
        </Button>
      {/snippet}
    </SoloPage>
  {/key}
</Screen>
