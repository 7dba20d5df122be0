<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Eye from '@lucide/svelte/icons/eye';
  import type { PageOutline } from '@streamfiddle/teaching/lessons';
  import { KIND_NAMES, type Pager } from './pager';

  let { pager, current }: { pager: Pager; current: string } = $props();

  const Mark = $derived(pager.leads ? Eye : Check);

  function describe({ id, kind, title }: PageOutline, index: number): string {
    const mark = pager.leads ? ' (revealed)' : ' (done)';
    return `${index + 1}. ${KIND_NAMES[kind]}: ${title}${pager.isDone(id) ? mark : ''}`;
  }
</script>

<nav aria-label="Pages">
  {#each pager.pages as page, index (page.id)}
    <button
      type="button"
      class={{ done: pager.isDone(page.id), exercise: page.kind === 'exercise' }}
      aria-current={page.id === current ? 'step' : undefined}
      aria-label={describe(page, index)}
      title={describe(page, index)}
      disabled={index > pager.furthest}
      onclick={() => pager.go(page.id)}
    >
      {#if pager.isDone(page.id) && page.kind === 'exercise'}<Mark />{:else}{index + 1}{/if}
    </button>
  {/each}
</nav>

<style>
  nav {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-1);
  }

  button {
    display: grid;
    place-items: center;
    width: 1.625rem;
    height: 1.625rem;
    padding: 0;
    border: 1px solid transparent;
    border-radius: 50%;
    background: none;
    color: var(--text-muted);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
  }

  button:hover:enabled {
    border-color: var(--text-muted);
  }

  button:disabled {
    opacity: 0.45;
  }

  .exercise {
    border-color: var(--border-strong);
    border-radius: var(--radius);
  }

  .done {
    border-color: transparent;
    background: var(--success-soft);
    color: var(--success);
  }

  [aria-current] {
    border-color: transparent;
    background: var(--accent);
    color: var(--on-accent);
    font-weight: 600;
  }
</style>
