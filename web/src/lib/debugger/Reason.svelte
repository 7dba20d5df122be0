<script lang="ts">
  import type { EndReason } from '@streamfiddle/core/trace';
  import { formatNumber } from '$lib/ui/format';
  import { REASONS } from './reasons';

  let { reason, amount }: { reason: EndReason; amount?: number } = $props();

  const { label, gravity } = $derived(REASONS[reason]);
</script>

<span class={gravity}>{amount === undefined ? '' : `${formatNumber(amount)} `}{label}</span>

<style>
  span {
    flex: none;
    padding: 0 0.375rem;
    border-radius: 1rem;
    background: var(--bg-hover);
    color: var(--text-muted);
    font: 500 0.6875rem / 1rem var(--font-ui);
    white-space: nowrap;
  }

  .lost {
    background: var(--danger-soft);
    color: var(--danger);
  }

  .stopped {
    background: var(--warning-soft);
    color: var(--warning);
  }
</style>
