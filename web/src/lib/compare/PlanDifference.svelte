<script lang="ts">
  import { markLines } from '$lib/room/differences';

  interface Props {
    /** The names of the two sides, and the lines of each. */
    labels: [string, string];
    ours: string[];
    theirs: string[];
  }

  let { labels, ours, theirs }: Props = $props();

  const lines = $derived(markLines(ours.join('\n'), theirs.join('\n')));
</script>

<ol class="grows" aria-label="Both plans">
  {#each lines as { text, mark }, index (index)}
    <li class={mark}>
      <span>{mark === null ? 'Both' : labels[mark === 'removed' ? 0 : 1]}</span>
      <code>{text}</code>
    </li>
  {/each}
</ol>

<style>
  ol {
    display: grid;
    flex: 1;
    grid-template-columns: auto minmax(0, 1fr);
    align-content: start;
    min-height: 0;
    margin: 0;
    padding: 0;
    overflow: auto;
  }

  li {
    display: grid;
    grid-column: span 2;
    grid-template-columns: subgrid;
    align-items: baseline;
    gap: var(--space-3);
    padding: var(--space-1) var(--space-3);
    border-top: 1px solid var(--border);
  }

  span {
    color: var(--text-muted);
  }

  code {
    padding: 0;
    background: none;
    overflow-wrap: anywhere;
  }

  .removed {
    background: var(--danger-soft);
  }

  .added {
    background: var(--success-soft);
  }
</style>
