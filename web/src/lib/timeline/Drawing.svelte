<!-- A line for each step: what arrived, where it lies in event time, and what came out. -->
<script lang="ts">
  import type { Column } from '@streamfiddle/core/tables';
  import {
    clockLabel,
    excerptAt,
    narrate,
    scaleTimeline,
    verdictOf,
    type Output,
    type Timeline,
  } from '@streamfiddle/insight/timeline';
  import { parseEventTime } from '@streamfiddle/core/trace';
  import { untrack } from 'svelte';
  import { inspectionOf } from '$lib/debugger/inspection.svelte';
  import { REASONS } from '$lib/debugger/reasons';
  import { count } from '$lib/ui/format';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import EventMark from './EventMark.svelte';
  import { laneColour, percent } from './geometry';
  import Lanes from './Lanes.svelte';
  import Legend from './Legend.svelte';
  import MomentInput from './MomentInput.svelte';
  import MomentOutputs from './MomentOutputs.svelte';
  import MomentPlot from './MomentPlot.svelte';
  import { moveTo, positionOf, stepByKey } from './traced-run';

  interface Props {
    workspace: Workspace;
    timeline: Timeline;
    columns: readonly Column[];
  }

  let { workspace, timeline, columns }: Props = $props();

  /** Keeps the next line in sight too. */
  const LOOKAHEAD_PX = 28;

  let scroller: HTMLElement;
  let height = $state(0);
  let headHeight = $state(0);
  let width = $state(0);
  let pointed = $state.raw<Output | null>(null);

  const inspection = $derived(inspectionOf(workspace));
  const lit = $derived(inspection.litSteps());
  const position = $derived(positionOf(workspace));
  const excerpt = $derived(excerptAt(timeline, position));
  const first = $derived(excerpt.moments[0]?.index ?? 0);
  const later = $derived(timeline.moments.length - first - excerpt.moments.length);
  // The lanes stay in view, unless they would cover the steps.
  const pinned = $derived(headHeight < height * 0.6);
  const needed = $derived(
    (later > 0 ? [] : (workspace.run?.state.waiting ?? [])).flatMap(
      ({ table, partition, needs }) => {
        const index = timeline.lanes.findIndex(
          (lane) => lane.input.table === table && lane.partition === partition,
        );
        const lane = timeline.lanes[index];
        const time = lane && needs !== null ? parseEventTime(needs, lane.input.timeZone) : null;
        return lane && time !== null ? [{ index, label: lane.label, time }] : [];
      },
    ),
  );
  const scale = $derived(
    scaleTimeline(
      excerpt,
      needed.map(({ time }) => time),
    ),
  );
  const named = $derived(
    timeline.moments
      .slice(0, position)
      .findLast(
        ({ lateness, watermarkBefore }) => lateness === 'on-time' && watermarkBefore !== null,
      ),
  );
  /** For each row that is ever taken back, the step that does so. */
  const retractions = $derived(
    new Map(timeline.outputs.map(({ retracts, step }) => [retracts, step ?? Infinity])),
  );
  const isRetracted = (output: number): boolean => (retractions.get(output) ?? Infinity) < position;

  /** Goes to a step, and follows the row that was clicked in it, or else its event. */
  function choose(step: number, { target }: MouseEvent): void {
    moveTo(workspace, step + 1);
    const output = (target as Element).closest<HTMLElement>('[data-output]')?.dataset.output;
    if (output === undefined) inspection.followEvent(step);
    else inspection.follow({ kind: 'row', operator: null, change: Number(output), asOf: null });
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && event.target === scroller) inspection.followEvent(position - 1);
    else stepByKey(workspace, event);
  }

  // A short run is read from its first step. Otherwise the view keeps up.
  let hasMoved = false;
  $effect(() => {
    const sent = timeline.moments[position - 1]?.step.sent === true;
    hasMoved = workspace.view.step !== null || first > 0 || sent || hasMoved;
    const line =
      scroller.querySelectorAll<HTMLElement>('.steps > li')[Math.max(0, position - 1 - first)];
    if (!hasMoved || !line) return;
    const above = line.offsetTop - (pinned ? headHeight : 0);
    const below = line.offsetTop + line.offsetHeight + LOOKAHEAD_PX - height;
    scroller.scrollTop = Math.min(above, Math.max(below, scroller.scrollTop));
  });

  // A trail's events are brought into sight, unless one of them is.
  const trail = $derived(JSON.stringify(inspection.trail));
  $effect(() => {
    if (trail === 'null' || height === 0) return;
    const covered = untrack(() => (pinned ? headHeight : 0));
    const tops = [...scroller.querySelectorAll<HTMLElement>('.steps > li:has(> .lit)')].map(
      ({ offsetTop }) => offsetTop - covered,
    );
    const from = scroller.scrollTop;
    const inSight = (top: number): boolean =>
      top >= from && top + covered + LOOKAHEAD_PX <= from + height;
    if (tops[0] !== undefined && !tops.some(inSight)) scroller.scrollTop = tops[0];
  });
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (it scrolls, and steps by key) -->
<div
  class={['drawing', { untimed: !timeline.timed }]}
  role="group"
  aria-label="Timeline"
  tabindex="0"
  bind:this={scroller}
  bind:clientHeight={height}
  {onkeydown}
>
  <div class={['head', { pinned }]} bind:offsetHeight={headHeight}>
    {#if timeline.timed}
      <Lanes
        timeline={excerpt}
        {width}
        onwidth={(measured) => (width = measured)}
        {scale}
        {position}
        pointedStep={workspace.pointedStep}
        {lit}
      />
    {:else}
      <div class="line titles"><span>Arrives ↓</span><span>Comes out</span></div>
    {/if}
  </div>

  {#if first > 0}
    <button type="button" class="more" onclick={() => moveTo(workspace, first)}>
      ↑ {count(first, 'earlier step')}
    </button>
  {/if}
  <ol class="steps">
    <!-- Keyed by place, since refilling the lines for another page costs far less than making them. -->
    {#each excerpt.moments as moment, place (place)}
      {const reached = $derived(moment.index < position)}
      <li data-lateness={reached ? moment.lateness : null}>
        <button
          type="button"
          tabindex="-1"
          class={[
            'line',
            {
              reached,
              pointed: workspace.pointedStep === moment.index,
              lit: lit.has(moment.index),
            },
          ]}
          aria-current={moment.index === position - 1 ? 'step' : undefined}
          onclick={(event) => choose(moment.index, event)}
          onpointerenter={() => (workspace.pointedStep = moment.index)}
          onpointerleave={() => (workspace.pointedStep = null)}
        >
          <span class="input">
            <span class="number">{moment.index + 1}</span>
            <MomentInput {timeline} {moment} />
          </span>
          {#if timeline.timed}
            <span class="plot" aria-hidden="true">
              <MomentPlot
                timeline={excerpt}
                {width}
                {scale}
                {moment}
                {reached}
                named={moment === named}
              />
            </span>
          {/if}
          <span class="outputs">
            {#if reached}
              <span class="sr-only">{narrate(moment, timeline)}</span>
              <MomentOutputs
                {timeline}
                {moment}
                {columns}
                {isRetracted}
                lit={inspection.litChanges(null)}
                {pointed}
                onpoint={(output) => (pointed = output)}
              />
              {const verdict = $derived(verdictOf(moment, timeline))}
              {const end = $derived(inspection.stops.get(moment.index))}
              {#if verdict}
                <span class={['verdict', moment.lateness]}>{verdict}</span>
              {:else if end && end.reason !== 'held' && end.step < position}
                <span class="verdict">
                  {REASONS[end.reason].label}{end.step > moment.index
                    ? `, at step ${end.step + 1}`
                    : ''}
                </span>
              {/if}
            {/if}
          </span>
        </button>
      </li>
    {/each}
  </ol>
  {#if later > 0}
    <button
      type="button"
      class="more"
      onclick={() => moveTo(workspace, timeline.moments.length - later + 1)}
    >
      ↓ {count(later, 'later step')}
    </button>
  {/if}

  {#each needed as { index, label, time } (label)}
    {const at = $derived(scale.position(time))}
    {const when = $derived(`${clockLabel(time, timeline)} or later`)}
    <div class="line needed">
      <span class="input">
        <span class="number"></span><em>Waiting for {label}</em><span class="when">{when}</span>
      </span>
      <span class="plot">
        <span class={['ghost', { left: at > 0.7 }]} style:left={percent(at)}>
          <EventMark look="needed" colour={laneColour(index)} /><span class="when">{when}</span>
        </span>
      </span>
    </div>
  {/each}

  {#if timeline.timed}<Legend {timeline} />{/if}
</div>

<style>
  .drawing {
    --line: 1.5rem;
    --middle: calc(var(--line) / 2);
    --columns: clamp(13rem, 19%, 18rem) minmax(0, 1fr) clamp(13rem, 29%, 26rem);
    position: relative;
    flex: 1;
    min-width: 0;
    overflow: hidden auto;
    font-size: var(--text-xs);
  }

  .untimed {
    --columns: minmax(0, 2fr) minmax(0, 3fr);
  }

  .head {
    border-bottom: 1px solid var(--border-strong);
    background: var(--bg);
  }

  .pinned {
    position: sticky;
    z-index: 2;
    top: 0;
  }

  ol {
    margin: 0;
    padding: 0;
    list-style: none;
  }

  .line {
    display: grid;
    grid-template-columns: var(--columns);
    width: 100%;
    min-height: var(--line);
    padding: 0;
    border: 0;
    background: none;
    color: var(--text-muted);
    text-align: start;
  }

  .more {
    height: var(--line);
    padding: 0 2.5rem;
    border: 0;
    background: none;
    color: var(--accent-text);
  }

  .titles {
    align-items: center;
    background: var(--bg-subtle);
    font-weight: 600;
  }

  .titles span {
    padding-left: 2.5rem;
  }

  .titles span + span {
    padding-left: var(--space-4);
  }

  .untimed li {
    border-bottom: 1px solid var(--border);
  }

  .reached {
    color: var(--text);
  }

  [aria-current] {
    background: var(--bg-subtle);
    box-shadow: inset 3px 0 var(--accent);
  }

  .pointed {
    background: var(--bg-hover);
  }

  .lit {
    background: var(--trail-soft);
  }

  .lit .number {
    color: var(--trail);
    font-weight: 700;
  }

  .input {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    height: var(--line);
    overflow: hidden;
    padding-right: var(--space-2);
    white-space: nowrap;
  }

  .needed em {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  .input .when {
    display: none;
  }

  .number {
    flex: none;
    min-width: 2rem;
    color: var(--text-muted);
    font-variant-numeric: tabular-nums;
    text-align: end;
  }

  .plot,
  .outputs {
    position: relative;
    min-width: 0;
  }

  .verdict {
    display: block;
    padding: 0.25rem var(--space-1) 0.25rem var(--space-4);
    color: var(--text-muted);
    font-style: italic;
    line-height: 1rem;
  }

  .verdict.dropped {
    color: var(--danger);
  }

  .ghost {
    position: absolute;
    display: flex;
    align-items: center;
    gap: var(--space-1);
    height: var(--line);
    white-space: nowrap;
    translate: -0.4375rem;
  }

  .ghost.left {
    flex-direction: row-reverse;
    translate: calc(0.4375rem - 100%);
  }

  @container timeline (width < 52rem) {
    .drawing:not(.untimed) {
      --columns: 26% minmax(0, 1fr) 30%;
    }

    .input {
      position: relative;
      flex-wrap: wrap;
      align-self: start;
      gap: 0 0.375rem;
      height: auto;
      padding-left: 1.875rem;
      line-height: var(--line);
    }

    .number {
      position: absolute;
      top: 0;
      left: 0;
      min-width: 1.5rem;
    }
  }

  /* Three columns would cut every value short, so what comes out goes below what arrived. */
  @container timeline (width < 40rem) {
    .drawing:not(.untimed) {
      --axis: 42%;
      --columns: minmax(0, 1fr) var(--axis);
      padding-right: var(--space-2);
    }

    .untimed {
      --columns: minmax(0, 1fr);
    }

    .titles span + span {
      display: none;
    }

    .line {
      grid-template-rows: auto 1fr;
    }

    .plot {
      grid-area: 1 / 2 / span 2;
    }

    .outputs {
      grid-area: 2 / 1;
      padding-left: 0.875rem;
    }

    .input .when {
      display: inline;
    }

    .ghost .when {
      display: none;
    }
  }
</style>
