<!-- The events that are in no row of the result, by where they stopped and why. -->
<script lang="ts">
  import Callout from '$lib/ui/Callout.svelte';
  import { count, formatNumber } from '$lib/ui/format';
  import Prose from '$lib/ui/Prose.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import EventLine from './EventLine.svelte';
  import { inspectionOf } from './inspection.svelte';
  import { nameOperator } from './operator-names';
  import OperatorName from './OperatorName.svelte';
  import Reason from './Reason.svelte';
  import ShortList from './ShortList.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const inspection = $derived(inspectionOf(workspace));
  const { run, trace, stops, stopGroups, recordingEnd } = $derived(inspection);
</script>

<strong>
  {#if stops.size === 0}
    Every event reached the result
  {:else}
    {count(stops.size, 'event is', 'events are')} in no row
  {/if}
</strong>
{#if recordingEnd !== null}
  <Callout tone="warning">
    This covers the first {formatNumber(recordingEnd)} steps, where the recording ends.
  </Callout>
{/if}
{#each stopGroups as { job, operator, reason, stops: events } (`${job}/${operator}/${reason}`)}
  {const name = $derived(nameOperator(run?.jobs[job], operator))}
  <div>
    <p>
      <Reason {reason} amount={events.length} />
      <span><OperatorName {name} /></span>
    </p>
    <ShortList label="{name.title}: {reason}" items={events} first={3}>
      {#snippet line({ step, end })}
        <EventLine {workspace} job={trace?.job ?? 0} {step}>
          <Prose text={inspection.shorten(end.message)} />
        </EventLine>
      {/snippet}
    </ShortList>
  </div>
{/each}

<style>
  p {
    display: flex;
    align-items: baseline;
    gap: 0.375rem;
    font-weight: 500;
  }
</style>
