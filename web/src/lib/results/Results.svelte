<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import Maximize from '@lucide/svelte/icons/maximize-2';
  import Minimize from '@lucide/svelte/icons/minimize-2';
  import Bar from '$lib/ui/Bar.svelte';
  import Button from '$lib/ui/Button.svelte';
  import { onFirstUse } from '$lib/ui/first-use';
  import Lazy from '$lib/ui/Lazy.svelte';
  import { loadQuietly } from '$lib/ui/load-part';
  import Tabs from '$lib/ui/Tabs.svelte';
  import { RESULT_ACTIONS, RESULT_STRIPS, RESULT_TABS } from '$lib/workspace/plugs';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import NoRun from './NoRun.svelte';
  import RunStatus from './RunStatus.svelte';
  import SelectionMark from './SelectionMark.svelte';

  interface Props {
    workspace: Workspace;
    /** Shows only these tabs, and no strips below them. */
    only?: string[];
  }

  let { workspace, only }: Props = $props();

  const TABLE = { id: 'table', label: 'Table' };
  const TABS = [TABLE, { id: 'changelog', label: 'Changelog' }, ...RESULT_TABS];
  const loadOutput = (): Promise<typeof import('./RunOutput.svelte')> =>
    import('./RunOutput.svelte');
  const loadPartMark = (): Promise<typeof import('./PartMark.svelte')> =>
    import('./PartMark.svelte');
  const loadTable = (): Promise<typeof import('./TableView.svelte')> =>
    import('./TableView.svelte');

  const { run, result } = $derived(workspace);
  const tabs = $derived(TABS.filter(({ id }) => only?.includes(id) ?? true));
  const tab = $derived(tabs.find(({ id }) => id === workspace.view.resultTab) ?? TABLE);
  const plugged = $derived(RESULT_TABS.find(({ id }) => id === tab.id));

  // Fetched ahead, so that the first rows do not wait for the code that shows them.
  let hasOutput = $state(false);
  let isPressed = $state(false);
  $effect(() => onFirstUse(() => void loadQuietly(loadOutput).then(() => (hasOutput = true))));
  /** Until the page is used, the run that it opened with is a bare table, which keeps it light. */
  const bare = $derived(run?.stored && (!hasOutput || isPressed) ? result : null);

  /** On a phone, the first use may be a tap on a row. */
  function pickBareRow({ target }: PointerEvent): void {
    const index = (target as Element).closest<HTMLElement>('[data-row]')?.dataset.row;
    const row = index === undefined ? undefined : bare?.table.rowAt(Number(index));
    if (row) workspace.view.trail = { kind: 'row', operator: null, change: row.change, asOf: null };
  }
</script>

<svelte:window
  onpointerup={() => (isPressed = false)}
  onpointercancel={() => (isPressed = false)}
/>

<div class="results">
  <Bar>
    <Tabs label="View" {tabs} bind:value={() => tab.id, (id) => (workspace.view.resultTab = id)} />
    {#snippet end()}
      {#if workspace.stale && !workspace.starting}
        <span class="stale" title="This result is of an earlier version. Run again to update it.">
          <History /> Edited since
        </span>
      {/if}
      {#if run?.state.selection}<SelectionMark {workspace} selection={run.state.selection} />{/if}
      {#if run?.state.part}
        <Lazy quiet load={loadPartMark} props={{ workspace, part: run.state.part }} />
      {/if}
      {#if run && workspace.ranBy}<span class="by">Run by {workspace.ranBy}</span>{/if}
      {#if run}<RunStatus {workspace} {run} />{/if}
      {#if (result ?? run?.state.error) && !bare}
        {#each RESULT_ACTIONS as { load } (load)}<Lazy quiet {load} props={{ workspace }} />{/each}
      {/if}
      {#if !only}
        <Button
          size="sm"
          variant="ghost"
          icon={workspace.expanded ? Minimize : Maximize}
          label={workspace.expanded ? 'Show the editors' : 'Expand the results'}
          onclick={() => (workspace.expanded = !workspace.expanded)}
        />
      {/if}
    {/snippet}
  </Bar>
  {#if bare}
    <!-- svelte-ignore a11y_interactive_supports_focus (a key press brings the full table) -->
    <div
      class="view"
      role="tabpanel"
      aria-label="Result"
      onpointerdown={() => (isPressed = true)}
      onpointerup={pickBareRow}
    >
      <Lazy quiet load={loadTable} props={{ result: bare }} />
    </div>
  {:else if run}
    <Lazy load={loadOutput} props={{ workspace, run, tab }} />
  {:else}
    <div class="view" role="tabpanel" aria-label="Result">
      {#if plugged}
        <Lazy load={plugged.load} props={{ workspace }} />
      {:else}
        <NoRun {workspace} />
      {/if}
    </div>
  {/if}
  {#if run && !only && !bare}
    {#each RESULT_STRIPS as { load } (load)}<Lazy quiet {load} props={{ workspace }} />{/each}
  {/if}
</div>

<style>
  .results,
  .view {
    display: flex;
    flex: 1 1 0;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .by {
    max-width: 10rem;
    overflow: hidden;
    color: var(--text-muted);
    font-size: var(--text-xs);
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  /* The bar would wrap for it, and the result has no line to spare. */
  @container workspace (30rem <= width < 48rem) {
    .by {
      display: none;
    }
  }

  .view {
    min-height: var(--least-result-height, 0);
  }

  @container workspace (width < 30rem) {
    .results {
      flex-basis: auto;
    }
  }

  .stale {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    padding: 0.0625rem var(--space-2);
    border-radius: 1rem;
    background: var(--warning-soft);
    color: var(--warning);
    font-size: var(--text-xs);
    font-weight: 500;
    white-space: nowrap;
  }
</style>
