<!-- The input events that a row is made of. -->
<script lang="ts">
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import { count } from '$lib/ui/format';
  import KindBadge from '$lib/ui/KindBadge.svelte';
  import Prose from '$lib/ui/Prose.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import EventLine from './EventLine.svelte';
  import { inspectionOf } from './inspection.svelte';
  import LeftOut from './LeftOut.svelte';
  import NamedValues from '$lib/ui/NamedValues.svelte';
  import ShortList from './ShortList.svelte';
  import type { RowFinding } from './trail';

  let { workspace, row }: { workspace: Workspace; row: RowFinding } = $props();

  const inspection = $derived(inspectionOf(workspace));
  const job = $derived(inspection.trace?.job ?? 0);
  const { lineage } = $derived(row);
  const earlier = $derived(lineage?.earlier ?? []);
  const showsData = $derived(
    workspace.view.inputTab === 'data' && workspace.side === 'input' && !workspace.expanded,
  );
</script>

<div class="row">
  {#if row.change}<KindBadge kind={row.change} />{/if}
  <NamedValues columns={row.columns} values={row.values} />
</div>
{#if !lineage}
  <Callout>The recording does not tell what this row is made of.</Callout>
{:else if !lineage.exact && lineage.steps.length === 0}
  <Callout tone="warning">
    <strong>Its events are not known.</strong>
    <Prose text={lineage.doubt ?? ''} />
  </Callout>
{:else}
  <div>
    <div class="heading">
      <strong>
        Made of {lineage.exact ? '' : 'about'}
        {count(lineage.steps.length, 'event')}
      </strong>
      {#if !showsData && inspection.litRows.size > 0}
        <Button size="sm" variant="ghost" onclick={() => workspace.turnTo('data')}>
          Show in Data
        </Button>
      {/if}
    </div>
    {#if !lineage.exact}
      <Callout tone="warning">
        <strong>Not exact.</strong>
        <Prose text={lineage.doubt ?? 'An event may be missing, or one too many.'} />
      </Callout>
    {/if}
    <ShortList label="Made of" items={lineage.steps}>
      {#snippet line(step)}<EventLine {workspace} {job} {step} />{/snippet}
    </ShortList>
  </div>
  {#if earlier.length > 0}
    <div>
      <strong>An INSERT made those of {count(earlier.length, 'event')}</strong>
      <ShortList label="Made of, before an INSERT" items={earlier}>
        {#snippet line(event)}<EventLine {workspace} job={event.job} step={event.step} />{/snippet}
      </ShortList>
    </div>
  {/if}
{/if}
{#if row.operator === null && inspection.stops.size > 0}
  <div class="rule"></div>
  <LeftOut {workspace} />
{/if}

<style>
  .row,
  .heading {
    display: flex;
    align-items: baseline;
    gap: var(--space-2);
  }

  .row > :global(span) {
    flex: none;
  }

  .heading {
    justify-content: space-between;
  }

  .rule {
    border-top: 1px solid var(--border);
  }
</style>
