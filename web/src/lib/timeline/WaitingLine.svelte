<script lang="ts">
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import { shortenTimes } from '@streamfiddle/insight/timeline';
  import type { RunInput, Waiting } from '@streamfiddle/core/trace';
  import type { Snippet } from 'svelte';
  import Button from '$lib/ui/Button.svelte';

  interface Props {
    waiting: Waiting;
    /** The event that would release a result, if this person can send it. */
    offer: RunInput | null;
    ended: boolean;
    busy: boolean;
    send: (input: RunInput) => void;
    /** Other inputs are waited for too, so the offer names its own. */
    oneOfSeveral: boolean;
    /** Comes last on the line. */
    children?: Snippet;
  }

  let { waiting, offer, ended, busy, send, oneOfSeveral, children }: Props = $props();

  let expanded = $state(false);

  const time = $derived(
    (offer && 'watermark' in offer ? offer.watermark : waiting.needs) ??
      waiting.needsWatermark ??
      '',
  );
  const dates = $derived(new Set(waiting.message.match(/\d{4}-\d\d-\d\d/g)));
  // Where the date is what is wrong, or tells two times apart, it stays in.
  const date = $derived(
    waiting.reason === 'watermark' && dates.size <= 1 ? time.slice(0, 10) : 'no date',
  );
  const target = $derived([waiting.table, waiting.partition].filter(Boolean).join(' · '));
  const heading = $derived.by(() => {
    if (waiting.reason === 'far-future' || waiting.reason === 'epoch-seconds')
      return 'Check the timestamps.';
    if (waiting.reason === 'watermark') return ended ? 'It was waiting.' : 'Waiting.';
    return 'Why no rows?';
  });
</script>

<div class="waiting">
  <span class="icon"><Hourglass /></span>
  <p class={{ expanded }}><strong>{heading}</strong> {shortenTimes(waiting.message, date)}</p>
  {#if offer}
    <Button size="sm" disabled={busy} onclick={() => send(offer)}>
      Send {oneOfSeveral ? target : ''}
      {'watermark' in offer ? 'a watermark' : 'an event'} at {shortenTimes(time, date)}
    </Button>
  {/if}
  {@render children?.()}
  <span class="more">
    <Button
      size="sm"
      variant="ghost"
      aria-expanded={expanded}
      onclick={() => (expanded = !expanded)}
    >
      {expanded ? 'Less' : 'More'}
    </Button>
  </span>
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

  .more {
    display: none;
  }

  @container strip (width < 40rem) {
    .waiting {
      font-size: var(--text-xs);
    }

    .icon {
      display: none;
    }

    p {
      flex-basis: 100%;
      line-height: 1rem;
    }

    p:not(.expanded) {
      display: -webkit-box;
      overflow: hidden;
      -webkit-box-orient: vertical;
      -webkit-line-clamp: 2;
      line-clamp: 2;
    }

    .more {
      display: block;
    }
  }
</style>
