<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import Bar from '$lib/ui/Bar.svelte';
  import { count } from '$lib/ui/format';
  import Lazy from '$lib/ui/Lazy.svelte';
  import Tabs from '$lib/ui/Tabs.svelte';
  import { RESULT_ACTIONS, RESULT_STRIPS, RESULT_TABS } from '$lib/workspace/plugs';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import type { Causes } from './causes';
  import ChangelogView from './ChangelogView.svelte';
  import NoRows from './NoRows.svelte';
  import ResultPicker from './ResultPicker.svelte';
  import RunMessages from './RunMessages.svelte';
  import RunStatus from './RunStatus.svelte';
  import { tableAsOf } from './table-as-of';
  import TableView from './TableView.svelte';

  interface Props {
    workspace: Workspace;
    /** Shows only these tabs, and no strips below them. */
    only?: string[];
  }

  let { workspace, only }: Props = $props();

  /** A run that ends sooner than this is read from its first row, not followed to its last. */
  const FOLLOW_AFTER_MS = 1500;
  const TABS = [
    { id: 'table', label: 'Table' },
    { id: 'changelog', label: 'Changelog' },
    ...RESULT_TABS,
  ];

  const tabs = $derived(TABS.filter(({ id }) => only?.includes(id) ?? true));
  const run = $derived(workspace.run);
  const result = $derived(workspace.result);
  const length = $derived(workspace.changelogLength);
  const tab = $derived(tabs.find(({ id }) => id === workspace.view.resultTab)?.id ?? 'table');
  const plug = $derived(RESULT_TABS.find(({ id }) => id === tab));
  const View = $derived(tab === 'table' ? TableView : ChangelogView);

  const amount = $derived.by(() => {
    if (!result) return null;
    return tab === 'changelog'
      ? count(length, 'change')
      : count(tableAsOf(result, length).size, 'row');
  });
  const follow = $derived(
    workspace.view.step !== null ||
      (run?.state.status === 'running' && run.state.elapsedMs > FOLLOW_AFTER_MS),
  );
  const causes = $derived.by((): Causes | undefined => {
    const trace = run?.state.trace;
    if (trace?.result !== workspace.resultIndex) return undefined;
    return {
      steps: trace.steps,
      pointed: workspace.pointedStep,
      point: (step) => (workspace.pointedStep = step),
      choose: (step) => (workspace.view.step = step + 1),
    };
  });
</script>

{#snippet empty()}<NoRows {workspace} />{/snippet}

<div class="results">
  <Bar>
    <Tabs label="View" {tabs} bind:value={() => tab, (id) => (workspace.view.resultTab = id)} />
    {#snippet end()}
      {#if workspace.stale && !workspace.starting}
        <span class="stale" title="This result is of an earlier version. Run again to update it.">
          <History /> Edited since
        </span>
      {/if}
      {#if run && workspace.ranBy}<span class="by">Run by {workspace.ranBy}</span>{/if}
      {#if run}<RunStatus {run} {amount} />{/if}
      {#if result}
        {#each RESULT_ACTIONS as { load } (load)}<Lazy quiet {load} props={{ workspace }} />{/each}
      {/if}
    {/snippet}
  </Bar>
  {#if run}
    <RunMessages {workspace} {run} />
    {#if run.state.results.length > 1}<ResultPicker {workspace} results={run.state.results} />{/if}
  {/if}
  <div class="view" role="tabpanel" aria-label="Result" aria-busy={workspace.starting}>
    {#if plug}
      <Lazy load={plug.load} props={{ workspace }} />
    {:else if result}
      {#key result.table}<View {result} {length} {follow} {causes} {empty} />{/key}
    {:else}
      {@render empty()}
    {/if}
  </div>
  {#if run && !only}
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
