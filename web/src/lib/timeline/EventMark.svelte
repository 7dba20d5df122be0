<script lang="ts">
  import type { Lateness } from '@streamfiddle/insight/timeline';

  interface Props {
    /** `coming` has not arrived at this position; `needed` has not been sent. */
    look: Lateness | 'coming' | 'needed' | 'watermark';
    colour?: string;
  }

  let { look, colour = 'var(--series-2)' }: Props = $props();
</script>

<svg viewBox="-7 -7 14 14" aria-hidden="true" style:color={colour}>
  {#if look === 'dropped'}
    <path d="M-4-4 4 4M4-4-4 4" stroke="var(--danger)" stroke-width="2.6" stroke-linecap="round" />
  {:else if look === 'counted'}
    <path d="M0-6 6 0 0 6-6 0Z" fill="currentColor" stroke="var(--bg)" />
  {:else if look === 'late'}
    <path d="M0-5 5 0 0 5-5 0Z" fill="var(--bg)" stroke="currentColor" stroke-width="1.8" />
  {:else if look === 'watermark'}
    <path d="M-5-4H5L0 5Z" fill="var(--series-3)" stroke="var(--bg)" />
  {:else if look === 'on-time'}
    <circle r="5" fill="currentColor" stroke="var(--bg)" />
  {:else if look === 'needed'}
    <circle
      r="5"
      fill="var(--bg)"
      stroke="currentColor"
      stroke-width="1.6"
      stroke-dasharray="2.4 1.5"
    />
  {:else}
    <circle r="3.5" fill="var(--bg)" stroke="var(--border-strong)" stroke-width="1.5" />
  {/if}
</svg>

<style>
  svg {
    display: block;
    flex: none;
    width: 0.875rem;
    height: 0.875rem;
  }
</style>
