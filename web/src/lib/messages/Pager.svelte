<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Button from '$lib/ui/Button.svelte';
  import { count, formatNumber } from '$lib/ui/format';

  interface Props {
    /** Counts from 0. */
    page: number;
    size: number;
    total: number;
    unit: string;
    onturn: (page: number) => void;
  }

  let { page, size, total, unit, onturn }: Props = $props();

  const last = $derived(Math.min(total, (page + 1) * size));
</script>

<div>
  {#if total > size}
    <Button
      size="sm"
      variant="ghost"
      icon={ChevronLeft}
      label="Earlier messages"
      repeats
      disabled={page === 0}
      onclick={() => onturn(page - 1)}
    />
    <span>{formatNumber(page * size + 1)}–{formatNumber(last)} of {count(total, unit)}</span>
    <Button
      size="sm"
      variant="ghost"
      icon={ChevronRight}
      label="Later messages"
      repeats
      disabled={last === total}
      onclick={() => onturn(page + 1)}
    />
  {:else}
    <span>{count(total, unit)}</span>
  {/if}
</div>

<style>
  div {
    display: flex;
    flex: none;
    align-items: center;
    color: var(--text-muted);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
  }
</style>
