<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import X from '@lucide/svelte/icons/x';
  import type { Outcome } from '@streamfiddle/teaching/lessons';
  import { count } from '$lib/ui/format';
  import LessonText from './LessonText.svelte';

  interface Props {
    choicesHtml: string[];
    chosen?: number | undefined;
    outcome: Outcome | null;
    tally?: number[] | undefined;
    /** Without it, the choices are only shown. */
    onchoose?: ((choice: number) => void) | undefined;
  }

  let { choicesHtml, chosen, outcome, tally, onchoose }: Props = $props();

  const votes = $derived(tally?.reduce((sum, each) => sum + each, 0) ?? 0);
</script>

<div class="choices" role="group" aria-label="Choices">
  {#each choicesHtml as html, index (index)}
    {const right = $derived(outcome?.choice === index)}
    {const wrong = $derived(outcome !== null && chosen === index && !right)}
    <button
      type="button"
      class={{ right, wrong }}
      style:--share="{(100 * (tally?.[index] ?? 0)) / (votes || 1)}%"
      aria-pressed={chosen === index}
      disabled={!onchoose}
      onclick={() => onchoose?.(index)}
    >
      <span class="letter">
        {#if right}
          <Check /><span class="sr-only">Right:</span>
        {:else if wrong}
          <X /><span class="sr-only">Wrong:</span>
        {:else}
          {String.fromCharCode(65 + index)}
        {/if}
      </span>
      <span class="text"><LessonText {html} inline /></span>
      {#if tally}<span class="votes">{count(tally[index] ?? 0, 'vote')}</span>{/if}
    </button>
  {/each}
</div>

<style>
  .choices {
    display: grid;
    gap: 0.375rem;
  }

  button {
    --edge: var(--border-strong);
    --fill: var(--bg-active);
    display: flex;
    align-items: center;
    gap: 0.625rem;
    padding: var(--space-2) 0.625rem;
    border: 1px solid var(--edge);
    border-radius: var(--radius);
    background: linear-gradient(to right, var(--fill) var(--share), var(--bg) var(--share));
    text-align: left;
  }

  button:hover:enabled,
  [aria-pressed='true'] {
    --edge: var(--accent-text);
    --ink: var(--accent-text);
  }

  button[aria-pressed='true'],
  button.right {
    box-shadow: 0 0 0 1px var(--edge);
  }

  button.right {
    --edge: var(--success);
    --ink: var(--success);
    --fill: var(--success-soft);
  }

  button.wrong {
    --edge: var(--danger);
    --ink: var(--danger);
  }

  .letter {
    display: grid;
    flex: none;
    place-items: center;
    width: 1.25rem;
    color: var(--ink, var(--text-muted));
    font-weight: 600;
  }

  .text {
    flex: 1;
  }

  .text :global(code) {
    display: inline-block;
    padding: 0;
    background: none;
  }

  .votes {
    flex: none;
    color: var(--text-muted);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
  }
</style>
