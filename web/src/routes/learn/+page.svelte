<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import LessonCard from '$lib/lessons/LessonCard.svelte';
  import OwnLessons from '$lib/lessons/OwnLessons.svelte';
  import { lessonLink } from '$lib/lessons/paths';
  import { Progress } from '$lib/lessons/progress.svelte';
  import Screen from '$lib/lessons/Screen.svelte';
  import TopBar from '$lib/lessons/TopBar.svelte';
  import Button from '$lib/ui/Button.svelte';
  import { taughtWorkshops } from '$lib/workshops/seats';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();

  const taught = taughtWorkshops();
  const lessons = $derived(
    data.course.map((lesson) => ({ lesson, progress: new Progress(lesson.id) })),
  );
  const next = $derived(lessons.find(({ lesson, progress }) => progress.nextIn(lesson))?.lesson);
  const begun = $derived(lessons.some(({ progress }) => Object.keys(progress.pages).length > 0));
  const exercises = $derived(
    lessons.flatMap(({ lesson, progress }) =>
      lesson.pages.filter(({ kind }) => kind === 'exercise').map(({ id }) => progress.isDone(id)),
    ),
  );
</script>

<Screen title="Learn Flink SQL">
  {#snippet bar()}
    <TopBar>
      {#snippet end()}
        <Button variant="ghost" href="/">Playground</Button>
        <Button href="/w">Join a workshop</Button>
      {/snippet}
    </TopBar>
  {/snippet}

  <div class="scroll">
    <div class="column">
      <section>
        <h1>Learn Flink SQL</h1>
        <p class="lead muted">
          {lessons.length} lessons on a few rows each, run on real Flink. You need to know
          <code>SELECT</code>, <code>GROUP BY</code> and <code>JOIN</code>. This browser remembers
          your work.
        </p>
        <div class="start">
          {#if next}
            <Button variant="primary" href={lessonLink(next.id)}>
              {begun ? `Carry on: ${next.title}` : 'Start the course'}
              <ArrowRight />
            </Button>
          {/if}
          <span class="muted">
            {exercises.filter(Boolean).length} of {exercises.length} exercises passed
          </span>
        </div>
      </section>

      <section id="teach">
        <h2 class="sr-only">Lessons</h2>
        <p class="muted">
          To run a workshop, press <strong>Teach</strong> on a lesson. You get a code for the class to
          join with.
        </p>
        <ol>
          {#each data.course as lesson, index (lesson.id)}
            <LessonCard {lesson} number={index + 1} />
          {/each}
        </ol>
      </section>

      {#if taught.length > 0}
        <section>
          <h2>Your workshops</h2>
          <ul>
            {#each taught as { code, title, startedAt } (code)}
              <li class="workshop">
                <a href="/w/{code}/teach"><span class="mono">{code}</span> {title}</a>
                <span class="muted">{new Date(startedAt).toLocaleDateString()}</span>
              </li>
            {/each}
          </ul>
        </section>
      {/if}

      <section><OwnLessons /></section>
    </div>
  </div>
</Screen>

<style>
  .scroll {
    position: relative;
    overflow-y: auto;
  }

  .column {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-6);
    width: min(52rem, 100%);
    margin-inline: auto;
    padding: var(--space-6) var(--space-4) 4rem;
  }

  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.625rem;
  }

  #teach {
    scroll-margin: var(--space-4);
  }

  h1 {
    font-size: var(--text-xl);
    letter-spacing: -0.02em;
  }

  .lead {
    font-size: var(--text-md);
  }

  .start,
  .workshop {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-3);
  }

  .workshop {
    justify-content: space-between;
    padding: var(--space-2) var(--space-3);
  }

  section :global(h2) {
    font-size: var(--text-md);
  }

  section > :global(:is(ol, ul)) {
    margin: 0;
    padding: 0;
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius-lg);
    list-style: none;
  }

  section > :global(:is(ol, ul) > li + li) {
    border-top: 1px solid var(--border);
  }
</style>
