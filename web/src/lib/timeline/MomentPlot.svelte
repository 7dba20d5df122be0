<!-- One step's slice of the drawing. Stacked, the slices show the watermark as a staircase. -->
<script lang="ts">
  import {
    clockLabel,
    type Moment,
    type Timeline,
    type TimeScale,
  } from '@streamfiddle/core/timeline';
  import EventMark from './EventMark.svelte';
  import { laneColour, percent, watermarkPosition } from './geometry';

  interface Props {
    timeline: Timeline;
    scale: TimeScale;
    moment: Moment;
    /** Whether the position has reached this step. Until then only its event shows. */
    reached: boolean;
  }

  let { timeline, scale, moment, reached }: Props = $props();

  const VERDICTS = {
    'on-time': '',
    counted: 'late, but counted',
    dropped: 'dropped',
    late: 'late',
  };

  const { index, step, lateness } = $derived(moment);
  const from = $derived(watermarkPosition(scale, moment.watermarkBefore));
  const to = $derived(watermarkPosition(scale, moment.watermark));
  const at = $derived(step.eventTime === null ? null : scale.position(step.eventTime));
  const windows = $derived(
    timeline.windows.filter(({ opened, closed }) => opened <= index && index <= (closed ?? index)),
  );
  const verdict = $derived(moment.filtered ? 'filtered out' : VERDICTS[lateness ?? 'on-time']);
  // A late row's label goes away from the watermark, if there is room.
  const labelsLeft = $derived(
    at !== null && at > (lateness === 'on-time' || !reached ? 0.8 : 0.36),
  );
  const look = $derived(!reached ? 'coming' : (lateness ?? 'watermark'));
</script>

{#if reached}
  <span class={['past before', { edge: from > 0 }]} style:width={percent(from)}></span>
  <span class={['past after', { edge: to > 0 && to < 1 }]} style:width={percent(to)}></span>
  {#each windows as window (window)}
    {const left = $derived(scale.position(window.start))}
    <span
      class={['window', window.closed === index && window.fate, { opens: window.opened === index }]}
      style:left={percent(left)}
      style:width={percent(scale.position(window.end) - left)}
      style:--level={window.level % 3}
    ></span>
  {/each}
  {#if to > from && moment.watermarkBefore !== null}
    <span class="advance" style:left={percent(from)} style:width={percent(to - from)}></span>
  {/if}
  {#if at !== null && to > from && at > to && moment.clocks[moment.lane ?? -1]?.watermark === moment.watermark}
    <span class="delay" style:left={percent(to)} style:width={percent(at - to)}></span>
  {/if}
{/if}
{#if at !== null && step.eventTime !== null}
  <span class={['event', look, { left: labelsLeft }]} style:left={percent(at)}>
    <EventMark {look} colour={laneColour(moment.lane)} />
    <span class="label">
      {clockLabel(step.eventTime, timeline)}
      {#if reached && verdict}<strong>{verdict}</strong>{/if}
    </span>
  </span>
{/if}

<style>
  .past,
  .window,
  .advance,
  .delay,
  .event,
  .label {
    position: absolute;
  }

  .past {
    left: 0;
    background: color-mix(in srgb, var(--series-3) 9%, transparent);
  }

  .before {
    top: 0;
    height: var(--middle);
  }

  .after {
    top: var(--middle);
    bottom: 0;
  }

  .edge::after {
    content: '';
    position: absolute;
    z-index: 1;
    inset: -1px -1px -1px auto;
    width: 2px;
    background: var(--series-3);
  }

  .advance {
    z-index: 1;
    top: calc(var(--middle) - 1px);
    height: 2px;
    background: var(--series-3);
  }

  .delay {
    top: calc(var(--middle) - 1px);
    border-top: 2px dotted var(--series-3);
  }

  .window {
    --inset: calc(2px + var(--level) * 2px);
    inset-block: 0;
    border: solid color-mix(in srgb, var(--series-1) 45%, transparent);
    border-width: 0 1px;
    background: color-mix(in srgb, var(--series-1) 8%, transparent);
  }

  .opens {
    top: var(--inset);
    border-top-width: 1px;
    border-top-left-radius: 0.25rem;
    border-top-right-radius: 0.25rem;
  }

  .fired {
    bottom: calc(var(--inset) - 1px);
    border-bottom: 3px solid var(--series-1);
    border-bottom-left-radius: 0.25rem;
    border-bottom-right-radius: 0.25rem;
  }

  .merged {
    bottom: calc(100% - var(--inset));
  }

  .event {
    z-index: 1;
    top: var(--middle);
    translate: -50% -50%;
  }

  .label {
    top: 50%;
    left: calc(100% + 2px);
    padding: 0 0.1875rem;
    border-radius: 0.25rem;
    font: var(--text-xs) / 1.25 var(--font-ui);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
    translate: 0 -50%;
  }

  .left .label {
    right: calc(100% + 2px);
    left: auto;
  }

  .left.on-time .label {
    background: var(--bg);
  }

  .coming {
    color: var(--text-muted);
  }

  .dropped strong {
    color: var(--danger);
  }

  @container timeline (width < 40rem) {
    .label {
      display: none;
    }
  }
</style>
