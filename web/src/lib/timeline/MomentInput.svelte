<script lang="ts">
  import Clock from '@lucide/svelte/icons/clock';
  import { intervalInWords } from '@streamfiddle/insight/plan';
  import { clockLabel, type Moment, type Timeline } from '@streamfiddle/insight/timeline';
  import KindBadge from '$lib/ui/KindBadge.svelte';
  import { laneColour } from './geometry';
  import RowValues from './RowValues.svelte';

  let { timeline, moment }: { timeline: Timeline; moment: Moment } = $props();

  const { step } = $derived(moment);
  const lane = $derived(timeline.lanes[moment.lane ?? -1]);
  const input = $derived(timeline.lanes.find((each) => each.input.table === step.table)?.input);
  // With one table, a row's number is its step's.
  const numbered = $derived(timeline.lanes.some((each) => each.input !== input));
</script>

{#if step.event === 'end'}
  <em>{moment.afterUntraced ? 'The rest, untraced' : `End of ${step.table ?? 'input'}`}</em>
{:else if step.event === 'clock'}
  <Clock /><em>{intervalInWords(step.advanceMs ?? 0)} later</em>
  {#if step.sent}<span class="sent">sent</span>{/if}
{:else}
  {#if timeline.lanes.length > 1 || !timeline.timed}<span
      class="lane"
      style:color={laneColour(moment.lane)}
    >
      {lane?.label ?? step.table}{numbered && moment.rowNumber !== null
        ? ` #${moment.rowNumber}`
        : ''}
    </span>{/if}
  {#if step.eventTime !== null}<span class="time">{clockLabel(step.eventTime, timeline)}</span>{/if}
  {#if step.event === 'idle'}
    <em>goes idle</em>
  {:else if step.event === 'watermark'}
    <em>watermark</em>
  {:else if step.values && input}
    {#if step.kind && step.kind !== '+I'}<KindBadge kind={step.kind} />{/if}
    <RowValues
      values={step.values}
      columns={input.columns}
      {timeline}
      omit={input.timeSource?.fields.length === 0 ? input.timeSource.column : undefined}
    />
  {/if}
  {#if step.sent}<span class="sent">sent</span>{/if}
{/if}

<style>
  .lane {
    flex: none;
    max-width: 60%;
    overflow: hidden;
    font-weight: 600;
    text-overflow: ellipsis;
  }

  /* Elsewhere the plot has room to label the event. */
  .time {
    display: none;
    color: var(--text-muted);
    font-variant-numeric: tabular-nums;
  }

  .sent {
    margin-left: auto;
    padding: 0 0.375rem;
    border-radius: 1rem;
    background: var(--accent-soft);
    color: var(--accent-text);
  }

  @container timeline (width < 40rem) {
    .lane {
      max-width: 100%;
    }

    .time {
      display: inline;
    }
  }
</style>
