<script lang="ts">
  import { madeChoicesInWords, type Fiddle } from '@streamfiddle/core/fiddles';
  import type { Version } from '@streamfiddle/core/rooms';
  import { untrack } from 'svelte';
  import { messageOf } from '$lib/api/client';
  import Callout from '$lib/ui/Callout.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { markLines, otherChanges } from './differences';
  import type { Room } from './room.svelte';
  import VersionResult from './VersionResult.svelte';

  interface Props {
    room: Room;
    version: Version;
    other: Version | 'now' | undefined;
  }

  let { room, version, other }: Props = $props();

  interface Side {
    name: string;
    fiddle: Fiddle;
    runId: string | null;
  }

  const PANELS = [
    { panel: 'schema', label: 'Schema' },
    { panel: 'query', label: 'Query' },
  ] as const;
  const SIGNS = { added: '+', removed: '−' };

  async function sideOf(side: Version | 'now'): Promise<Side> {
    const { fiddle, run, stale } = room.workspace;
    if (side === 'now') return { name: 'now', fiddle, runId: run && !stale ? run.id : null };
    return { name: `version ${side.number}`, fiddle: await room.fiddleOf(side), runId: side.runId };
  }

  const selections = $derived(
    (typeof other === 'object' && other !== version ? [version, other] : [version]).filter(
      ({ selection }) => selection,
    ),
  );

  const order = (side: Version | 'now'): number => (side === 'now' ? Infinity : side.number);

  /** Oldest first, so that marks read forwards in time whichever was chosen first. */
  const loading = $derived.by(() => {
    const sides = other && other !== version ? [version, other] : [version];
    return untrack(() => Promise.all(sides.sort((a, b) => order(a) - order(b)).map(sideOf)));
  });
</script>

{#await loading}
  <EmptyState busy title="Loading" />
{:then [before, later]}
  {#if before}
    {const after = $derived(later ?? before)}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
    <div class="version" role="group" aria-label="The version" tabindex="0">
      <p class="muted">
        {#if later}
          From {before.name} to {later.name}. {otherChanges(before.fiddle, later.fiddle).join(' ')}
        {:else}
          In {before.fiddle.mode} mode{before.fiddle.keepOpen ? ', with the input kept open' : ''}.
          {madeChoicesInWords(before.fiddle)
            .map((choice) => `It runs with ${choice}.`)
            .join(' ')}
        {/if}
      </p>
      {#each selections as { number } (number)}
        <Callout>
          The result of version {number} is of a selection, not of the whole script.
        </Callout>
      {/each}
      {#each PANELS as { panel, label } (panel)}
        {const lines = $derived(markLines(before.fiddle[panel], after.fiddle[panel]))}
        {#if lines.length > 0}
          <details open={panel === 'query' || lines.some(({ mark }) => mark)}>
            <summary>{label}</summary>
            <div class="sql mono">
              {#each lines as { text, mark }, index (index)}
                <div class={mark}><span>{mark ? SIGNS[mark] : ''}</span>{text}</div>
              {/each}
            </div>
          </details>
        {/if}
      {/each}
      <VersionResult sides={later ? [before, later] : [before]} />
    </div>
  {/if}
{:catch error}
  <Callout tone="danger">{messageOf(error)}</Callout>
{/await}

<style>
  .version {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: var(--space-2);
    overflow: auto;
  }

  summary {
    padding: var(--space-1) 0;
    font-weight: 600;
  }

  .sql {
    padding: var(--space-2) 0;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--bg);
    font-size: var(--text-xs);
  }

  .sql div {
    display: grid;
    grid-template-columns: 1.25rem minmax(0, 1fr);
    min-height: 1lh;
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }

  .sql span {
    text-align: center;
    user-select: none;
  }

  .added {
    background: var(--success-soft);
  }

  .removed {
    background: var(--danger-soft);
  }
</style>
