<script lang="ts">
  import WifiOff from '@lucide/svelte/icons/wifi-off';
  import { outbox } from '$lib/room/outbox.svelte';

  let { connected }: { connected: boolean } = $props();
</script>

<span role="status">
  {#if !connected}<WifiOff /> <span>Reconnecting…</span>{/if}
  {#if !connected && outbox.waiting > 0}<span class="more">Your edits will be sent.</span>{/if}
</span>

<style>
  [role='status'] {
    white-space: nowrap;
    display: flex;
    align-items: center;
    gap: var(--space-1);
    color: var(--warning);
    font-size: var(--text-xs);
    font-weight: 500;
  }

  @container workspace (width < 52rem) {
    .more {
      display: none;
    }
  }
</style>
