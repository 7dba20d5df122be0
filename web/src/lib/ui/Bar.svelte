<script lang="ts">
  import type { Snippet } from 'svelte';

  /** The head of a pane: tabs or a title, and actions at its end. */
  let { title, children, end }: { title?: string; children?: Snippet; end?: Snippet } = $props();
</script>

<div class="bar">
  {#if title}<span class="title">{title}</span>{/if}
  {@render children?.()}
  <div class="end">{@render end?.()}</div>
</div>

<style>
  .bar,
  .end {
    display: flex;
    flex: none;
    align-items: center;
    gap: 0 var(--space-1);
  }

  .bar {
    flex-wrap: wrap;
    min-height: var(--bar-height);
    padding: 0 var(--space-2) 0 var(--space-1);
    background: var(--bg-subtle);
    box-shadow: inset 0 -1px var(--border);
  }

  .title {
    display: flex;
    align-items: center;
    height: var(--bar-height);
    padding: 0 0.625rem;
    font-weight: 500;
  }

  .end {
    flex-wrap: wrap;
    justify-content: flex-end;
    max-width: 100%;
    min-height: 2rem;
    margin-left: auto;
  }
</style>
