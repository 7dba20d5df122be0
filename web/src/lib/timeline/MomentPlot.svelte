<!-- One step's slice of the drawing. Stacked, the slices show the watermark as a staircase. -->
<script lang="ts">
  import {
    clockLabel,
    type Moment,
    type Timeline,
    type TimeScale,
  } from '@streamfiddle/insight/timeline';
  import EventMark from './EventMark.svelte';
  import { labelWidth, laneColour, percent, watermarkPosition } from './geometry';

  interface Props {
    timeline: Timeline;
    scale: TimeScale;
    /** Of the axis, in rem. */
    width: number;
    moment: Moment;
    /** Whether the position has reached this step. Until then only its event shows. */
    reached: boolean;
    /** The staircase is labelled once, at this step. */
    named: boolean;
  }

  let { timeline, scale, width, moment, reached, named }: Props = $props();

  const { index, step, lateness } = $derived(moment);
  const from = $derived(watermarkPosition(scale, moment.watermarkBefore));
  const to = $derived(watermarkPosition(scale, moment.watermark));
  const at = $derived(step.eventTime === null ? null : scale.position(step.eventTime));
  const windows = $derived(
    timeline.windows.filter(({ opened, closed }) => opened <= index && index <= (closed ?? index)),
  );
  const held = $derived(
    timeline.held.filter(
      (row) => row.step <= index && index <= (row.released ?? index) && row.released !== row.step,
    ),
  );
  const late = $derived(reached && lateness !== null && lateness !== 'on-time');
  const label = $derived(step.eventTime === null ? '' : clockLabel(step.eventTime, timeline));
  const room = $derived(labelWidth(label) + 0.5);
  // A late row's label goes away from the watermark, if there is room.
  const labelsLeft = $derived(
    at !== null && at * width > room && (late || (1 - at) * width < room),
  );
  const look = $derived(!reached ? 'coming' : (lateness ?? 'watermark'));
</script>

{#if reached}
  <span class={['past before', { edge: from > 0 }]} style:width={percent(from)}></span>
  <span class={['past after', { edge: to > 0 && to < 1 }]} style:width={percent(to)}></span>
  {#each windows as window, place (place)}
    {const left = $derived(scale.position(window.start))}
    <span
      class={['window', window.closed === index && window.fate, { opens: window.opened === index }]}
      style:left={percent(left)}
      style:width={percent(scale.position(window.end) - left)}
      style:--level={window.level % 3}
    ></span>
  {/each}
  {#each held as row, place (place)}
    <span
      class={['held', { begins: row.step === index, ends: row.released === index }]}
      style:left={percent(scale.position(row.eventTime))}
      style:color={laneColour(row.lane)}
    ></span>
  {/each}
  {#if to > from && moment.watermarkBefore !== null}
    <span class="advance" style:left={percent(from)} style:width={percent(to - from)}></span>
  {/if}
  {#if at !== null && to > from && at > to && moment.clocks[moment.lane ?? -1]?.watermark === moment.watermark}
    <span class="delay" style:left={percent(to)} style:width={percent(at - to)}></span>
  {/if}
  {#if named && !labelsLeft && from * width > labelWidth('watermark') + 0.5}<span
      class="name"
      style:right={percent(1 - from)}
    >
      watermark
    </span>{/if}
  {#if moment.outputs.length > 0 && to < 1}
    <span
      class="leader"
      style:left="calc({percent(Math.max(to, at ?? 0))} + {labelsLeft || at === null
        ? 0.75
        : room}rem)"
    ></span>
  {/if}
{/if}
{#if at !== null}
  <span class={['event', look, { left: labelsLeft }]} style:left={percent(at)}>
    <EventMark {look} colour={laneColour(moment.lane)} />
    <span class="label">{label}</span>
  </span>
{/if}

<style>
  .past,
  .window,
  .held,
  .advance,
  .delay,
  .name,
  .leader,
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

  .held {
    inset-block: 0;
    border-left: 2px solid;
    opacity: 0.4;
    translate: -1px;
  }

  .begins {
    top: var(--middle);
  }

  .ends {
    bottom: calc(100% - var(--middle));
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

  .left.on-time .label {
    background: var(--bg);
  }

  .left .label {
    right: calc(100% + 2px);
    left: auto;
  }

  .coming {
    color: var(--text-muted);
  }

  .name {
    padding-right: 0.375rem;
    color: var(--warning);
    font-weight: 600;
    line-height: var(--line);
  }

  .leader {
    top: var(--middle);
    right: -0.625rem;
    border-top: 1px solid var(--border-strong);
  }

  .leader::after {
    content: '';
    position: absolute;
    top: -0.21875rem;
    right: 0;
    width: 0.375rem;
    height: 0.375rem;
    border: solid var(--text-muted);
    border-width: 1px 1px 0 0;
    rotate: 45deg;
  }

  @container timeline (width < 40rem) {
    .label,
    .name,
    .leader {
      display: none;
    }
  }
</style>
