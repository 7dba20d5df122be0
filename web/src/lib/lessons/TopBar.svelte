<script lang="ts">
  import type { Snippet } from 'svelte';
  import Brand from '$lib/shell/Brand.svelte';
  import ThemeMenu from '$lib/shell/ThemeMenu.svelte';

  interface Props {
    children?: Snippet;
    end?: Snippet;
    /** One line, however narrow: the title gives way. */
    slim?: boolean;
  }

  let { children, end, slim = false }: Props = $props();
</script>

<header class={{ slim }}>
  <div class="start">
    <Brand />
    {@render children?.()}
  </div>
  <div class="end">
    {@render end?.()}
    <ThemeMenu />
  </div>
</header>

<style>
  header,
  div {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.375rem;
  }

  header {
    container: workspace / inline-size;
    flex: none;
    padding: var(--space-2) 0.625rem;
    border-bottom: 1px solid var(--border);
  }

  .start {
    min-width: 0;
    column-gap: var(--space-2);
  }

  .start :global(h1) {
    font-size: var(--text-sm);
    overflow-wrap: anywhere;
  }

  .end {
    margin-left: auto;
  }

  .slim,
  .slim div {
    flex-wrap: nowrap;
  }

  .slim :global(h1) {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
