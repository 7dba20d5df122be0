<script lang="ts">
  import type { PageView } from '@streamfiddle/teaching/lessons';
  import type { TrainerView } from '@streamfiddle/teaching/workshops';
  import LessonText from '$lib/lessons/LessonText.svelte';
  import Solution from '$lib/lessons/Solution.svelte';

  let { page, view }: { page: PageView; view: TrainerView } = $props();

  const solution = $derived(view.solutions[page.id]);
</script>

{#if solution}
  <details>
    <summary class="muted">See the solution yourself</summary>
    <div>
      <Solution {page} {solution} />
      <LessonText html={view.explanationsHtml[page.id] ?? ''} />
    </div>
  </details>
{/if}

<style>
  details {
    font-size: var(--text-sm);
  }

  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
    margin-top: var(--space-2);
  }
</style>
