<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import SkipBack from '@lucide/svelte/icons/skip-back';
  import { narrate, type Timeline } from '@streamfiddle/insight/timeline';
  import { inspectionOf } from '$lib/debugger/inspection.svelte';
  import Button from '$lib/ui/Button.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { moveTo, positionOf, stepByKey } from './traced-run';

  let { workspace, timeline }: { workspace: Workspace; timeline: Timeline } = $props();

  /** A short trace plays slowly enough to read; a long one takes about this long in all. */
  const PLAY = { slowestStepMs: 1400, fastestStepMs: 80, totalMs: 25_000 };

  let playing = $state(false);

  const total = $derived(timeline.moments.length);
  const position = $derived(positionOf(workspace));
  const moment = $derived(timeline.moments[position - 1]);
  const story = $derived(moment ? narrate(moment, timeline) : 'Nothing has arrived yet.');
  /** Where the events of the trail lie, in whole percent. */
  const marks = $derived(
    new Set(
      [...inspectionOf(workspace).litSteps()].map((step) => Math.round(((step + 1) / total) * 100)),
    ),
  );

  function go(target: number): void {
    playing = false;
    moveTo(workspace, target);
  }

  function togglePlaying(): void {
    playing = !playing;
    if (playing) moveTo(workspace, position >= total ? 0 : position + 1);
  }

  $effect(() => {
    if (!playing) return;
    if (position >= total) {
      playing = false;
      return;
    }
    const next = position + 1;
    const wait = Math.max(PLAY.fastestStepMs, Math.min(PLAY.slowestStepMs, PLAY.totalMs / total));
    const timer = setTimeout(() => moveTo(workspace, next), wait);
    return () => clearTimeout(timer);
  });
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions (the keys work from each control inside) -->
<div
  class="controls"
  role="group"
  aria-label="Step through the run"
  onkeydown={(event) => stepByKey(workspace, event)}
>
  <Button
    repeats
    variant="ghost"
    size="sm"
    icon={SkipBack}
    label="Back to the start"
    onclick={() => go(0)}
  />
  <Button
    repeats
    variant="ghost"
    size="sm"
    icon={ChevronLeft}
    label="Previous step"
    onclick={() => go(position - 1)}
  />
  <Button
    repeats
    size="sm"
    icon={playing ? Pause : Play}
    label={playing ? 'Pause' : 'Play'}
    disabled={total === 0}
    onclick={togglePlaying}
  />
  <Button
    repeats
    variant="ghost"
    size="sm"
    icon={ChevronRight}
    label="Next step"
    onclick={() => go(position + 1)}
  />
  <span class="slider">
    <input
      type="range"
      aria-label="Step"
      aria-valuetext="Step {position} of {total}"
      min="0"
      max={total}
      value={position}
      oninput={({ currentTarget }) => go(currentTarget.valueAsNumber)}
    />
    <span class="marks" aria-hidden="true">
      {#each marks as mark (mark)}<i style:left="{mark}%"></i>{/each}
    </span>
  </span>
  <span class="count" style:min-width="{String(total).length * 2 + 2}ch">{position} / {total}</span>
</div>
<p class="story" title={story} aria-live={workspace.view.step === null ? 'off' : 'polite'}>
  <span>{story}</span>
</p>

<style>
  .controls {
    display: flex;
    flex: none;
    align-items: center;
    gap: 0.125rem;
  }

  .slider {
    position: relative;
    display: flex;
    width: clamp(5rem, 12cqw, 12rem);
    margin: 0 var(--space-2);
  }

  input {
    width: 100%;
    margin: 0;
  }

  /* As wide as the way that the middle of the thumb travels. */
  .marks {
    position: absolute;
    inset: 100% 8px auto;
  }

  i {
    position: absolute;
    height: 0.3125rem;
    border-left: 2px solid var(--trail);
    translate: -1px;
  }

  .count {
    color: var(--text-muted);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
    text-align: end;
    white-space: nowrap;
  }

  /* Always as high as its longest text, so that the buttons stay under the pointer. */
  .story {
    --lines: 2;
    display: grid;
    flex: 1 1 18rem;
    align-content: safe center;
    height: calc(var(--lines) * 1.125rem);
    line-height: 1.125rem;
  }

  .story span {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: var(--lines);
    line-clamp: var(--lines);
  }

  @container strip (width < 52rem) {
    .story {
      order: 1;
      flex-basis: 100%;
      padding-left: var(--space-1);
      font-size: var(--text-xs);
    }

    .controls {
      flex: 1 1 9rem;
    }

    .slider {
      flex: 1;
      width: 2rem;
      min-width: 0;
      margin: 0 var(--space-1);
    }
  }

  @container strip (width < 40rem) {
    .controls > :global(:first-child) {
      display: none;
    }
  }

  @container strip (width < 30rem) {
    .story {
      --lines: 3;
    }
  }
</style>
