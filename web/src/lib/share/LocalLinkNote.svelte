<script lang="ts">
  import Callout from '$lib/ui/Callout.svelte';

  let { origin }: { origin: string } = $props();

  const local = $derived(/\/\/(localhost|127\.[\d.]+|\[::1\])(:|$)/.test(origin));
</script>

{#if local}
  <Callout>
    This link works on this computer only. To reach others on your network, start with
    <code>npm start -- --host</code>.
  </Callout>
{/if}

<style>
  code {
    white-space: nowrap;
  }
</style>
