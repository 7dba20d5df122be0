<script lang="ts">
  import type { Snippet } from 'svelte';

  /** Lines up labels that each hold a name in a span, and then a control. */
  let { children }: { children: Snippet } = $props();
</script>

<div>{@render children()}</div>

<style>
  div {
    display: grid;
    grid-template-columns: fit-content(50%) 1fr;
    gap: var(--space-1) var(--space-3);
    font-size: var(--text-xs);
  }

  div > :global(label) {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
    align-items: center;
  }

  div > :global(label > span) {
    overflow: hidden;
    color: var(--text-muted);
    text-overflow: ellipsis;
  }
</style>
