<script lang="ts">
  import type { Lateness, Timeline } from '@streamfiddle/insight/timeline';
  import EventMark from './EventMark.svelte';

  let { timeline }: { timeline: Timeline } = $props();

  const NAMES: [Lateness, string][] = [
    ['on-time', 'on time'],
    ['counted', 'late, but counted'],
    ['late', 'late'],
    ['dropped', 'dropped'],
  ];

  const seen = $derived(new Set(timeline.moments.map(({ lateness }) => lateness)));
</script>

<div class="legend">
  {#each NAMES.filter(([look]) => seen.has(look)) as [look, name] (look)}
    <span><EventMark {look} />{name}</span>
  {/each}
  <span><i class="watermark"></i>watermark: a row that arrives in the shade is late</span>
  {#if timeline.windows.length > 0}<span><i class="window"></i>a window, until it closes</span>{/if}
  {#if timeline.held.length > 0}<span>
      <i class="held"></i>a row is held until the watermark reaches it
    </span>{/if}
</div>

<style>
  .legend {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-1) var(--space-4);
    padding: var(--space-2) var(--space-3) var(--space-2) 2.5rem;
    color: var(--text-muted);
  }

  span {
    display: flex;
    align-items: center;
    gap: 0.375rem;
  }

  i {
    flex: none;
    width: 1rem;
    height: 0.75rem;
  }

  .watermark {
    border-right: 2px solid var(--series-3);
    background: color-mix(in srgb, var(--series-3) 14%, transparent);
  }

  .held {
    width: 2px;
    background: var(--series-2);
    opacity: 0.5;
  }

  .window {
    border: 1px solid color-mix(in srgb, var(--series-1) 45%, transparent);
    border-bottom: 3px solid var(--series-1);
    border-radius: 0.1875rem;
    background: color-mix(in srgb, var(--series-1) 8%, transparent);
  }
</style>
