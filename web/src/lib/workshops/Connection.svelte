<script lang="ts">
  import WifiOff from '@lucide/svelte/icons/wifi-off';

  let { connected }: { connected: boolean } = $props();
</script>

<span role="status">
  {#if !connected}<WifiOff /> Reconnecting…{/if}
</span>

<style>
  span {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    color: var(--warning);
    font-size: var(--text-xs);
    font-weight: 500;
  }
</style>
