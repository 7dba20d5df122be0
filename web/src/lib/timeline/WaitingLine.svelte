<script lang="ts">
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import { shortenTimes } from '@streamfiddle/core/timeline';
  import type { RunInput, Waiting } from '@streamfiddle/core/trace';
  import Button from '$lib/ui/Button.svelte';

  interface Props {
    waiting: Waiting;
    /** The event that would release a result, if this person can send it. */
    offer: RunInput | null;
    ended: boolean;
    busy: boolean;
    send: (input: RunInput) => void;
  }

  let { waiting, offer, ended, busy, send }: Props = $props();

  const time = $derived(
    (offer && 'watermark' in offer ? offer.watermark : waiting.needs) ??
      waiting.needsWatermark ??
      '',
  );
  // Where the date is what is wrong, it stays in.
  const date = $derived(waiting.reason === 'watermark' ? time.slice(0, 10) : 'no date');
  const heading = $derived.by(() => {
    if (waiting.reason === 'far-future' || waiting.reason === 'epoch-seconds')
      return 'Check the timestamps.';
    if (waiting.reason === 'watermark') return ended ? 'It was waiting.' : 'Waiting.';
    return ended ? 'Why no rows?' : 'No rows yet.';
  });
</script>

<div class="waiting">
  <span class="icon"><Hourglass /></span>
  <p><strong>{heading}</strong> {shortenTimes(waiting.message, date)}</p>
  {#if offer}
    <Button size="sm" disabled={busy} onclick={() => send(offer)}>
      Send {'watermark' in offer ? 'a watermark' : 'an event'} at {shortenTimes(time, date)}
    </Button>
  {/if}
</div>

<style>
  .waiting {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-1) var(--space-2);
    padding: 0.375rem var(--space-3) 0.375rem 0.875rem;
    background: var(--warning-soft);
  }

  .icon {
    display: flex;
    color: var(--warning);
  }

  p {
    flex: 1 1 16rem;
    line-height: 1.125rem;
    overflow-wrap: anywhere;
  }
</style>
