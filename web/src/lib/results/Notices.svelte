<script lang="ts">
  import Info from '@lucide/svelte/icons/info';
  import type { Notice } from '@streamfiddle/core/runs';
  import Button from '$lib/ui/Button.svelte';
  import Prose from '$lib/ui/Prose.svelte';

  /** Footnotes to a result. They stand below it, so that no row moves when one arrives. */
  let { notices }: { notices: Notice[] } = $props();

  let all = $state(false);
  // What stands in for a table says where the rows come from, which matters most.
  const ordered = $derived(notices.toSorted((a, b) => Number(!a.table) - Number(!b.table)));
</script>

<div class={['notices', { all, single: notices.length === 1 }]}>
  <ul aria-label="Notices">
    {#each all ? ordered : ordered.slice(0, 1) as { message }, index (index)}
      <li><Info /><span><Prose text={message} /></span></li>
    {/each}
  </ul>
  <Button size="sm" variant="ghost" aria-expanded={all} onclick={() => (all = !all)}>
    {all ? 'Less' : notices.length > 1 ? `${notices.length - 1} more` : 'Read all'}
  </Button>
</div>

<style>
  .notices {
    display: flex;
    flex: none;
    align-items: flex-start;
    gap: var(--space-2);
    max-height: 40%;
    padding: 0 var(--space-2) 0 0.875rem;
    overflow: auto;
    border-top: 1px solid var(--border);
  }

  ul {
    display: grid;
    flex: 1;
    gap: var(--space-1);
    margin: 0;
    padding: var(--space-1) 0;
    color: var(--text-muted);
    font-size: var(--text-xs);
    overflow-wrap: anywhere;
  }

  li {
    display: flex;
    gap: var(--space-2);
  }

  li > :global(.lucide) {
    height: 1.5em;
  }

  .single > :global(button) {
    display: none;
  }

  /* On a phone, a footnote gets one line until it is asked for. */
  @container workspace (width < 30rem) {
    .single > :global(button) {
      display: inline-flex;
    }

    .notices:not(.all) ul {
      grid-template-columns: minmax(0, 1fr);
    }

    .notices:not(.all) span {
      overflow: hidden;
      text-overflow: ellipsis;
      white-space: nowrap;
    }
  }
</style>
