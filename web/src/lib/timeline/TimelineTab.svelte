<script lang="ts">
  import Footprints from '@lucide/svelte/icons/footprints';
  import { holdsTimestamps, shortenTimes } from '@streamfiddle/insight/timeline';
  import { inspectionOf } from '$lib/debugger/inspection.svelte';
  import NoRows from '$lib/results/NoRows.svelte';
  import NoRun from '$lib/results/NoRun.svelte';
  import { tableAsOf } from '$lib/results/table-as-of';
  import Button from '$lib/ui/Button.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { count } from '$lib/ui/format';
  import RowsTable from '$lib/ui/RowsTable.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import Drawing from './Drawing.svelte';
  import { stepByKey } from './traced-run';

  let { workspace }: { workspace: Workspace } = $props();

  /** The Table tab has the rest. */
  const SHOWN_ROWS = 100;

  /** Zero where there is no room for the table, which then costs nothing. */
  let tableWidth = $state(0);

  const run = $derived(workspace.run?.state);
  const traced = $derived(run?.trace?.result === workspace.resultIndex);
  const timeline = $derived(traced ? inspectionOf(workspace).timeline : null);
  const result = $derived(workspace.result);
  const rows = $derived(
    timeline && result && tableWidth > 0 ? tableAsOf(result, workspace.changelogLength).rows() : [],
  );
  const shownRows = $derived(
    rows
      .slice(-SHOWN_ROWS)
      .map(({ values }) =>
        values.map((cell, at) =>
          cell && timeline && holdsTimestamps(result?.columns[at])
            ? shortenTimes(cell, timeline.date)
            : cell,
        ),
      ),
  );
  const job = $derived(run?.jobs.find(({ results }) => results.includes(workspace.resultIndex)));
  const steppable = $derived((job?.progress?.inputs.length ?? 0) > 0);
</script>

<svelte:window
  onkeydown={(event) => event.target === document.body && stepByKey(workspace, event)}
/>

{#if timeline && result}
  <div class="timeline">
    <div class="panes">
      {#key workspace.run}<Drawing {workspace} {timeline} columns={result.columns} />{/key}
      <div class="table" bind:offsetWidth={tableWidth}>
        {#if result.columns.length > 0}
          <RowsTable label="Table at this step" columns={result.columns} rows={shownRows} />
        {/if}
        <p class="muted">
          {#if rows.length === 0}The table is empty{:else}The table has {count(
              rows.length,
              'row',
            )}{/if} at this step.
        </p>
      </div>
    </div>
  </div>
{:else if !run}
  <NoRun {workspace} />
{:else if !result || (!run.ended && !job?.progress)}
  <NoRows {workspace} {run} />
{:else if run?.jobs.at(-1)?.mode === 'batch'}
  <EmptyState icon={Footprints} title="A batch job has no timeline">
    It reads all of its input before it answers. Run in streaming mode to step through the events.
  </EmptyState>
{:else if steppable}
  <EmptyState icon={Footprints} title="This result was not traced">
    <p>A trace feeds Flink one event at a time, and records what each one causes.</p>
    {#if workspace.canRun}
      <Button onclick={() => workspace.trace()}>Run again with a trace</Button>
    {/if}
  </EmptyState>
{:else}
  <EmptyState icon={Footprints} title="There are no events to step through">
    The timeline follows rows from the Data tab, from INSERT VALUES or from a stand-in. To trace a
    generator, freeze its rows in the Data tab.
  </EmptyState>
{/if}

<style>
  .timeline {
    flex: 1;
    min-height: 0;
    container: timeline / size;
  }

  .panes {
    display: flex;
    height: 100%;
  }

  .table {
    --text-sm: var(--text-xs);
    display: flex;
    flex: none;
    flex-direction: column;
    min-width: 21%;
    max-width: 28%;
    border-left: 1px solid var(--border);
    font-size: var(--text-xs);
  }

  .table :global(table) {
    width: 100%;
  }

  .table :global(:is(th, td)) {
    height: calc(1.5rem + 1px);
    padding: 0 var(--space-2);
  }

  p.muted {
    padding: var(--space-2);
  }

  @container timeline (width < 72rem) {
    .table {
      display: none;
    }
  }
</style>
