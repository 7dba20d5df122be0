<!-- The state at the position: the time axis, the windows, and each input with its watermark. -->
<script lang="ts">
  import {
    clockLabel,
    windowLabel,
    type LaneClock,
    type Timeline,
    type TimelineWindow,
    type TimeScale,
  } from '@streamfiddle/core/timeline';
  import { count } from '$lib/ui/format';
  import EventMark from './EventMark.svelte';
  import { laneColour, percent, watermarkPosition } from './geometry';

  interface Props {
    timeline: Timeline;
    scale: TimeScale;
    position: number;
    pointedStep: number | null;
  }

  let { timeline, scale, position, pointedStep }: Props = $props();

  /** Levels beyond these share a line. */
  const LEVELS = 4;

  let width = $state(0);
  let em = $state(16);
  const now = $derived(timeline.moments[position - 1]);
  const arrived = $derived(timeline.moments.slice(0, position));
  const levels = $derived(
    Math.min(LEVELS, Math.max(0, ...timeline.windows.map(({ level }) => level + 1))),
  );
  const windows = $derived(
    timeline.windows.filter((window) => window.opened < position && fateOf(window) !== 'merged'),
  );
  const ticks = $derived.by(() => {
    const spacing = (ems: number): number => (ems * em) / Math.max(width, 1);
    const short = scale.ticks(spacing(4.75));
    const longest = Math.max(...short.map((time) => clockLabel(time, timeline).length));
    return longest > 8 && scale.breaks.length === 0 ? scale.ticks(spacing(longest * 0.55)) : short;
  });

  function fateOf({ closed, fate }: TimelineWindow): TimelineWindow['fate'] {
    return closed !== null && closed < position ? fate : 'open';
  }

  function describeWindow(window: TimelineWindow): string {
    const rows = count(window.members.filter((step) => step < position).length, 'row');
    return `${window.key === null ? '' : `${window.key}: `}${rows}, ${fateOf(window) === 'fired' ? 'closed' : 'open'}`;
  }

  function describeClock(clock: LaneClock | undefined): string {
    if (clock?.watermark === Infinity) return 'ended';
    const time =
      clock?.watermark == null
        ? 'no watermark yet'
        : `watermark ${clockLabel(clock.watermark, timeline)}`;
    return clock?.idle ? `idle, ${time}` : time;
  }
</script>

<div class="line heading">
  <span class="name">Arrives ↓<span class="axis-name">Event time →</span></span>
  <span class="track" bind:clientWidth={width}>
    <span class="em" bind:clientWidth={em}></span>
    {#each ticks as time (time)}
      <span class="tick" style:left={percent(scale.position(time))}>
        {clockLabel(time, timeline).replace(/ 00:00:00$/, '')}
      </span>
    {/each}
    {#each scale.breaks as at (at)}
      <span class="break" style:left={percent(at)} title="A long stretch is left out">⋯</span>
    {/each}
  </span>
  <span class="name output">Comes out</span>
</div>

{#if levels > 0}
  <div class="line">
    <span class="name windows">Windows</span>
    <span class="track" style:height="{levels * 1.25 + 0.25}rem">
      {#each windows as window (window.opened + '/' + window.end)}
        {const left = $derived(scale.position(window.start))}
        <span
          class={[
            'window',
            fateOf(window),
            {
              pointed:
                pointedStep !== null &&
                (window.closed === pointedStep || window.members.includes(pointedStep)),
            },
          ]}
          title="{windowLabel(window, timeline)}, {describeWindow(window)}"
          style:left={percent(left)}
          style:width={percent(scale.position(window.end) - left)}
          style:top="{(window.level % LEVELS) * 1.25 + 0.1875}rem"
        >
          {describeWindow(window)}
        </span>
      {/each}
    </span>
  </div>
{/if}

{#each timeline.lanes as lane, index (lane.label)}
  {#if lane.input.timeColumn !== null}
    {const clock = $derived(now?.clocks[index])}
    <div class="line" data-lane={lane.label}>
      <span class="name" style:color={laneColour(index)}>{lane.label}</span>
      <span class="track lane">
        <span
          class={['past', { idle: clock?.idle, unmarked: !Number.isFinite(clock?.watermark) }]}
          style:width={percent(watermarkPosition(scale, clock?.watermark ?? null))}
        ></span>
        {#each arrived as { index: step, lane: own, lateness, step: { eventTime } } (step)}
          {#if own === index && lateness && eventTime !== null}
            <span
              class={['event', { pointed: step === (pointedStep ?? position - 1) }]}
              style:left={percent(scale.position(eventTime))}
            >
              <EventMark look={lateness} colour={laneColour(index)} />
            </span>
          {/if}
        {/each}
      </span>
      <span class="name clock">{describeClock(clock)}</span>
    </div>
  {/if}
{/each}

<style>
  .line {
    display: grid;
    grid-template-columns: var(--columns);
    align-items: center;
  }

  .heading {
    border-bottom: 1px solid var(--border);
    background: var(--bg-subtle);
    color: var(--text-muted);
  }

  .name {
    overflow: hidden;
    padding: 0 var(--space-2) 0 2.5rem;
    font-weight: 600;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .axis-name {
    float: right;
    padding-right: var(--space-3);
  }

  .windows {
    color: var(--series-1);
  }

  .output,
  .clock {
    padding-left: var(--space-4);
  }

  .clock {
    color: var(--warning);
    font-variant-numeric: tabular-nums;
  }

  .track {
    position: relative;
    height: 1.5rem;
  }

  .track > span {
    position: absolute;
  }

  .em {
    width: 1rem;
  }

  .tick,
  .break {
    line-height: 1.5rem;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
    translate: -50%;
  }

  .tick::after {
    content: '';
    position: absolute;
    bottom: -1px;
    left: 50%;
    height: 0.25rem;
    border-left: 1px solid var(--text-muted);
  }

  .window {
    height: 1.125rem;
    overflow: hidden;
    border: 1px dashed var(--series-1);
    border-radius: 0.25rem;
    color: var(--accent-text);
    line-height: 1rem;
    text-align: center;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .fired {
    border-style: solid;
    background: var(--accent-soft);
  }

  .window.pointed {
    box-shadow: 0 0 0 1px var(--series-1);
  }

  .lane {
    height: 1.375rem;
    background: linear-gradient(var(--border-strong), var(--border-strong)) center / 100% 1px
      no-repeat;
  }

  .past {
    inset: 0.125rem auto 0.125rem 0;
    background: color-mix(in srgb, var(--series-3) 14%, transparent);
    transition: width 0.25s;
  }

  .past:not(.unmarked)::after {
    content: '';
    position: absolute;
    inset: 0 -1px 0 auto;
    border-right: 2px solid var(--series-3);
  }

  .past.idle {
    opacity: 0.4;
  }

  .event {
    top: 50%;
    border-radius: 50%;
    translate: -50% -50%;
  }

  .event.pointed {
    z-index: 1;
    box-shadow: 0 0 0 1.5px var(--text);
  }

  @container timeline (width < 52rem) {
    .axis-name {
      display: none;
    }

    .name {
      padding-left: var(--space-2);
    }
  }
</style>
