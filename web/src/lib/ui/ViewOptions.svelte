<script lang="ts">
  import type { Snippet } from 'svelte';

  /** The small controls at the head of a view, such as labels that each hold a select. */
  let { children }: { children: Snippet } = $props();
</script>

<div>{@render children()}</div>

<style>
  div,
  div > :global(label) {
    display: flex;
    align-items: center;
    gap: var(--space-1) 0.375rem;
  }

  div {
    flex-wrap: wrap;
    column-gap: var(--space-3);
    padding: 0.375rem var(--space-3);
    border-bottom: 1px solid var(--border);
    font-size: var(--text-xs);
  }

  div > :global(label) {
    color: var(--text-muted);
  }

  div :global(select) {
    max-width: 13rem;
    min-height: 1.625rem;
    padding-block: 0;
    color: var(--text);
  }
</style>
