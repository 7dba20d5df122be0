<script lang="ts">
  import Footprints from '@lucide/svelte/icons/footprints';
  import ScrollText from '@lucide/svelte/icons/scroll-text';
  import type { ResultState } from '@streamfiddle/core/runs';
  import Button from '$lib/ui/Button.svelte';
  import { count } from '$lib/ui/format';
  import { moveFocus } from '$lib/ui/roving-focus';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { ALL_RESULTS } from './all-results';
  import { jobOf } from './ran-mode';

  let { workspace, results }: { workspace: Workspace; results: ResultState[] } = $props();

  const run = $derived(workspace.run?.state);
  const job = $derived(run && jobOf(run, workspace.resultIndex));
  const showsAll = $derived(workspace.view.resultTab === ALL_RESULTS);
  const traceable = $derived(
    !showsAll &&
      workspace.canRun &&
      !workspace.stale &&
      (job?.mode ?? workspace.fiddle.mode) === 'streaming' &&
      run?.trace?.result !== workspace.resultIndex &&
      job?.progress?.inputs.length,
  );

  function choose(result: number): void {
    workspace.view.result = result;
    if (showsAll) workspace.view.resultTab = 'table';
  }

  /** Sideways only: `scrollIntoView` would also scroll a page that embeds this one. */
  function bringIntoSight({ parentElement: list, offsetLeft, offsetWidth }: HTMLElement): void {
    if (!list) return;
    const least = offsetLeft + offsetWidth - list.clientWidth;
    list.scrollLeft = Math.min(offsetLeft, Math.max(least, list.scrollLeft));
  }

  function name({ sink, statement: { panel, from, to } }: ResultState): string {
    if (sink !== null) return `INSERT INTO ${sink}`;
    const text = workspace.ranFiddle?.[panel].slice(from, Math.min(to, from + 200)) ?? '';
    return text.replace(/\s+/g, ' ');
  }
</script>

<div class="picker">
  <!-- svelte-ignore a11y_interactive_supports_focus (its tabs take the focus) -->
  <div
    role="tablist"
    aria-label="Results"
    onkeydown={(event) => moveFocus(event, 'horizontal')?.click()}
  >
    {#each results as result, index (index)}
      {const chosen = $derived(!showsAll && index === workspace.resultIndex)}
      <button
        type="button"
        role="tab"
        aria-selected={chosen}
        tabindex={index === workspace.resultIndex ? 0 : -1}
        title={name(result)}
        onclick={() => choose(index)}
        {@attach chosen && bringIntoSight}
      >
        <span class="name mono">{name(result)}</span>
        <span class="rows">{count(result.table.size, 'row')}</span>
      </button>
    {/each}
  </div>
  <Button
    size="sm"
    variant="ghost"
    icon={ScrollText}
    collapses
    pressed={showsAll}
    title="The whole script, with each statement’s result below it"
    onclick={() => (workspace.view.resultTab = showsAll ? 'table' : ALL_RESULTS)}
  >
    Read through
  </Button>
  {#if traceable}
    <Button
      size="sm"
      variant="ghost"
      icon={Footprints}
      collapses
      title="Run again, and step through this result one event at a time"
      onclick={() => workspace.trace()}
    >
      Trace this
    </Button>
  {/if}
</div>

<style>
  .picker {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    padding: 0 var(--space-2);
    border-bottom: 1px solid var(--border);
  }

  [role='tablist'] {
    position: relative;
    display: flex;
    flex: 1;
    gap: var(--space-1);
    padding: var(--space-1) 0;
    overflow-x: auto;
  }

  button {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    height: 1.625rem;
    padding: 0 var(--space-2);
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: none;
    font-size: var(--text-xs);
  }

  button:hover {
    background: var(--bg-hover);
  }

  button[aria-selected='true'] {
    border-color: transparent;
    background: var(--accent-soft);
    color: var(--accent-text);
  }

  .name {
    max-width: 30ch;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .rows {
    color: var(--text-muted);
    font-variant-numeric: tabular-nums;
  }
</style>
