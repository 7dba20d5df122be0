<script lang="ts">
  import { attempt } from '$lib/ui/attempt';
  import { count, formatNumber } from '$lib/ui/format';
  import type { LiveRules } from './live-rules.svelte';

  let { live, eventsPerSecond }: { live: LiveRules; eventsPerSecond: number } = $props();

  const STOPS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000];

  /** Where the slider is held, until the server has it. */
  let wanted = $state<number | null>(null);
  let sending = false;
  const speed = $derived(wanted ?? eventsPerSecond);

  /** One request at a time, so that the last position is the one that stays. */
  async function send(): Promise<void> {
    if (sending) return;
    sending = true;
    while (wanted !== null) {
      const sent: number = wanted;
      await attempt(live.changeStream({ eventsPerSecond: sent }));
      if (wanted === sent) wanted = null;
    }
    sending = false;
  }
</script>

<div class="speed">
  <input
    type="range"
    aria-label="Speed"
    aria-valuetext="{count(speed, 'event')} a second"
    min="0"
    max={STOPS.length - 1}
    value={STOPS.findLastIndex((stop) => stop <= speed)}
    disabled={!live.canEdit}
    oninput={({ currentTarget }) => (wanted = STOPS[currentTarget.valueAsNumber] ?? null)}
    onchange={send}
  />
  <span aria-hidden="true">{formatNumber(speed)}/s</span>
</div>

<style>
  .speed {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: 0 var(--space-1);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
  }

  input {
    width: 6rem;
    height: 1.5rem;
    margin: 0;
  }

  span {
    min-width: 7ch;
  }
</style>
