<!-- At the end of a row of data: follows it, and says why if it reached no result. -->
<script lang="ts">
  import Route from '@lucide/svelte/icons/route';
  import type { DataEvents } from './data-events';
  import Reason from './Reason.svelte';
  import { REASONS } from './reasons';

  interface Props {
    events: DataEvents;
    row: number;
    focusable?: boolean;
  }

  let { events, row, focusable = true }: Props = $props();

  const end = $derived(events.endOf(row));
</script>

<button
  type="button"
  tabindex={focusable ? 0 : -1}
  aria-label="Follow row {row + 1}{end ? `: ${REASONS[end.reason].label}` : ''}"
  title={end?.message.replaceAll('`', '') ?? 'Follow this row through the query'}
  onclick={() => events.follow(row)}
>
  {#if end}<Reason reason={end.reason} />{:else}<Route />{/if}
</button>

<style>
  button {
    display: flex;
    align-items: center;
    min-height: 1.5rem;
    padding: 0 0.375rem;
    border: 0;
    border-radius: var(--radius);
    background: none;
    color: var(--text-muted);
    font-size: var(--text-xs);
  }

  button:hover {
    background: var(--bg-hover);
    color: var(--trail);
  }
</style>
