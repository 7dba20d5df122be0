<!-- The state at the position: the time axis, the windows, and each input with its watermark. -->
<script lang="ts">
  import {
    clockLabel,
    windowLabel,
    type LaneClock,
    type Timeline,
    type TimelineWindow,
    type TimeScale,
  } from '@streamfiddle/insight/timeline';
  import { count } from '$lib/ui/format';
  import EventMark from './EventMark.svelte';
  import { labelWidth, laneColour, percent, watermarkPosition } from './geometry';

  interface Props {
    timeline: Timeline;
    scale: TimeScale;
    position: number;
    pointedStep: number | null;
    /** The steps that are on the trail. */
    lit: ReadonlySet<number>;
    /** Of the axis, in rem. */
    width: number;
    onwidth: (width: number) => void;
  }

  let { timeline, scale, position, pointedStep, lit, width, onwidth }: Props = $props();

  /** Levels beyond these share a line. */
  const LEVELS = 4;
  /** In rem. */
  const TICK_SPACING = 4.75;
  const NARROW_AXIS = 16;

  let pixels = $state(0);
  let em = $state(16);
  $effect(() => onwidth(pixels / (em || 16)));

  const arrived = $derived(timeline.moments.filter(({ index }) => index < position));
  const now = $derived(arrived.at(-1));
  const levels = $derived(
    Math.min(LEVELS, Math.max(0, ...timeline.windows.map(({ level }) => level + 1))),
  );
  const windows = $derived(
    timeline.windows.filter((window) => window.opened < position && fateOf(window) !== 'merged'),
  );
  const ticks = $derived.by(() => {
    const labelled = (spacing: number): { text: string; at: number }[] =>
      scale.ticks(spacing / Math.max(width, 1)).map((time) => ({
        text: clockLabel(time, timeline).replace(/ 00:00:00$/, ''),
        at: scale.position(time),
      }));
    const [first] = labelled(TICK_SPACING);
    // Beside a narrow axis there is no name for it, so the first label can reach further left.
    let taken = width < NARROW_AXIS ? -3 : -1;
    // Labels with a date are longer than the rest, so some may have to make way.
    return labelled(Math.max(TICK_SPACING, labelWidth(first?.text ?? '') + 0.5)).filter(
      ({ text, at }) => {
        const [left, right] = [
          at * width - labelWidth(text) / 2,
          at * width + labelWidth(text) / 2,
        ];
        if (left < taken || right > width + 0.5) return false;
        taken = right;
        return true;
      },
    );
  });

  function fateOf({ closed, fate }: TimelineWindow): TimelineWindow['fate'] {
    return closed !== null && closed < position ? fate : 'open';
  }

  function rowsIn({ members }: TimelineWindow): number {
    return members.filter((step) => step < position).length;
  }

  /** As much as there is room for. */
  function captionOf(window: TimelineWindow, share: number): string {
    const captions = [describeWindow(window), count(rowsIn(window), 'row'), String(rowsIn(window))];
    return captions.find((caption) => labelWidth(caption) * 0.9 < share * width) ?? '';
  }

  function describeWindow(window: TimelineWindow): string {
    const rows = count(rowsIn(window), 'row');
    return `${window.key === null ? '' : `${window.key}: `}${rows}, ${fateOf(window) === 'fired' ? 'closed' : 'open'}`;
  }

  function describeClock(clock: LaneClock | undefined): string {
    if (clock?.watermark === Infinity) return 'ended';
    if (clock?.watermark == null) return clock?.idle ? 'idle' : 'no watermark yet';
    const time = `${width < NARROW_AXIS ? '' : 'watermark '}${clockLabel(clock.watermark, timeline)}`;
    return clock.idle ? `idle, ${time}` : time;
  }
</script>

<div class="line heading">
  <span class="name">Arrives ↓<span class="axis-name">Event time →</span></span>
  <span class="track" bind:clientWidth={pixels}>
    <span class="em" bind:clientWidth={em}></span>
    {#each ticks as { text, at }, place (place)}
      <span class="tick" style:left={percent(at)}>{text}</span>
    {/each}
    {#each scale.breaks as at (at)}
      <span class="break" style:left={percent(at)} title="A long stretch of time is left out"
      ></span>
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
          {captionOf(window, scale.position(window.end) - left)}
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
        {#each arrived as { index: step, lane: own, lateness, step: { eventTime } }, place (place)}
          {#if own === index && lateness && eventTime !== null}
            <span
              class={[
                'event',
                { pointed: step === (pointedStep ?? position - 1), lit: lit.has(step) },
              ]}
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
    font-weight: 400;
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

  .break {
    bottom: -0.375rem;
    width: 0.375rem;
    height: 0.75rem;
    border-inline: 1.5px solid var(--text-muted);
    background: var(--bg);
    transform: translateX(-50%) skewX(-20deg);
  }

  .tick {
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

  .event.lit {
    z-index: 1;
    background: var(--trail-soft);
    box-shadow: 0 0 0 3px color-mix(in srgb, var(--trail) 45%, transparent);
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

  @container timeline (width < 40rem) {
    .line {
      grid-template-columns: minmax(0, 1fr) auto var(--axis);
    }

    .track {
      grid-area: 1 / 3;
    }

    .clock {
      grid-area: 1 / 2;
      padding-left: 0;
    }

    .output {
      display: none;
    }
  }
</style>
