<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Presentation from '@lucide/svelte/icons/presentation';
  import type { LessonOutline } from '@streamfiddle/teaching/lessons';
  import Button from '$lib/ui/Button.svelte';
  import { count } from '$lib/ui/format';
  import { startWorkshop } from '$lib/workshops/seats';
  import LessonText from './LessonText.svelte';
  import { lessonLink } from './paths';
  import { Progress } from './progress.svelte';

  let { lesson, number }: { lesson: LessonOutline; number: number } = $props();

  const progress = $derived(new Progress(lesson.id));
  const exercises = $derived(lesson.pages.filter(({ kind }) => kind === 'exercise'));
  const passed = $derived(exercises.filter(({ id }) => progress.isDone(id)).length);
  const finished = $derived(progress.nextIn(lesson) === undefined);
</script>

<li>
  <span class={['number', { finished }]}>
    {#if finished}<Check /><span class="sr-only">Finished:</span>{:else}{number}{/if}
  </span>
  <div class="about">
    <h3><a href={lessonLink(lesson.id)}>{lesson.title}</a></h3>
    <div class="muted"><LessonText html={lesson.summaryHtml} /></div>
  </div>
  <span class="passed muted">
    {passed > 0 ? `${passed} of ${exercises.length} passed` : count(exercises.length, 'exercise')}
  </span>
  <Button
    size="sm"
    variant="ghost"
    icon={Presentation}
    aria-label="Teach {lesson.title}"
    title="Start a workshop on this lesson"
    onclick={() => startWorkshop({ id: lesson.id, title: lesson.title })}
  >
    Teach
  </Button>
</li>

<style>
  li {
    position: relative;
    display: flex;
    align-items: center;
    gap: var(--space-3);
    padding: 0.625rem var(--space-3);
  }

  li:hover {
    background: var(--bg-subtle);
  }

  li > :global(.button) {
    position: relative;
  }

  .number {
    display: grid;
    flex: none;
    place-items: center;
    width: 1.75rem;
    height: 1.75rem;
    border-radius: 50%;
    background: var(--bg-hover);
    color: var(--text-muted);
    font-weight: 600;
  }

  .finished {
    background: var(--success-soft);
    color: var(--success);
  }

  .about {
    flex: 1;
    min-width: 0;
  }

  h3 {
    font-size: 0.875rem;
  }

  a {
    color: inherit;
    text-decoration: none;
  }

  a::after {
    position: absolute;
    inset: 0;
    content: '';
  }

  .passed {
    flex: none;
    font-size: var(--text-xs);
  }

  @media (width < 36rem) {
    .passed {
      display: none;
    }
  }
</style>
