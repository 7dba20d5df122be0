<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    tone?: 'plain' | 'success' | 'accent';
    /** It has just appeared in answer to something, perhaps below the fold. */
    announce?: boolean;
    children: Snippet;
  }

  let { title, tone = 'plain', announce = false, children }: Props = $props();

  /** Again whenever it grows, as it does when the projector's type is set. */
  function show(element: Element): () => void {
    const observer = new ResizeObserver(() => element.scrollIntoView({ block: 'nearest' }));
    observer.observe(element);
    return () => observer.disconnect();
  }
</script>

<section class={tone} {@attach announce && show}>
  <h3>{title}</h3>
  {@render children()}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.375rem;
    padding-left: var(--space-3);
    border-left: 2px solid var(--edge, var(--border-strong));
    scroll-margin: var(--space-6);
  }

  h3 {
    color: var(--edge, var(--text-muted));
    font-size: var(--text-xs);
  }

  .success {
    --edge: var(--success);
  }

  .accent {
    --edge: var(--accent-text);
  }
</style>
