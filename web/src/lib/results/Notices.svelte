<script lang="ts">
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Notice } from '@streamfiddle/core/runs';
  import Button from '$lib/ui/Button.svelte';
  import Prose from '$lib/ui/Prose.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { mergeAlike } from './differences';
  import NoticeFix from './NoticeFix.svelte';

  /** Footnotes to a result. They stand below it, so that no row moves when one arrives. */
  let { workspace, notices }: { workspace: Workspace; notices: Notice[] } = $props();

  let all = $state(false);
  // A result that Flink gets wrong matters most, and then what became of a table's rows.
  const weightOf = ({ knownFault, table }: Notice): number => (knownFault ? 2 : Number(!!table));
  const ordered = $derived(mergeAlike(notices).toSorted((a, b) => weightOf(b) - weightOf(a)));
</script>

<div class={['notices', { all, single: ordered.length === 1 }]}>
  <ul aria-label="Notices">
    {#each all ? ordered : ordered.slice(0, 1) as { message, fix, knownFault }, index (index)}
      <li class={{ fault: knownFault }}>
        {#if knownFault}<TriangleAlert />{:else}<Info />{/if}
        <span><Prose text={message} /></span>
        <span class="fix"><NoticeFix {workspace} {fix} /></span>
      </li>
    {/each}
  </ul>
  <Button size="sm" variant="ghost" aria-expanded={all} onclick={() => (all = !all)}>
    {all ? 'Less' : ordered.length > 1 ? `${ordered.length - 1} more` : 'Read all'}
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

  .fault {
    color: var(--warning);
  }

  .fix {
    flex: none;
    margin-left: auto;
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

    .notices:not(.all) .fix {
      display: none;
    }

    .all li {
      display: grid;
      grid-template-columns: auto minmax(0, 1fr);
      row-gap: 0;
    }

    .all .fix {
      grid-column: 2;
      margin-left: 0;
    }

    .notices:not(.all) span {
      overflow: hidden;
      text-overflow: ellipsis;
      white-space: nowrap;
    }
  }
</style>
