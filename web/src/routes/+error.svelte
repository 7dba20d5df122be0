<script lang="ts">
  import Unplug from '@lucide/svelte/icons/unplug';
  import { page } from '$app/state';
  import Button from '$lib/ui/Button.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';

  const TITLES: Partial<Record<number, string>> = {
    404: 'There is nothing at this link',
    410: 'This link was taken down',
  };
  const title = $derived(TITLES[page.status] ?? 'This page failed');
</script>

<svelte:head><title>{title} · Streamfiddle</title></svelte:head>

<main>
  <h1 class="sr-only">Streamfiddle</h1>
  <EmptyState icon={Unplug} {title}>
    {#if page.error?.message === 'Not Found'}
      <p>Check that the whole link was copied.</p>
    {:else}
      <p>{page.error?.message}</p>
    {/if}
    <Button href="/" variant="primary">Open Streamfiddle</Button>
  </EmptyState>
</main>

<style>
  main {
    display: flex;
    height: 100%;
  }
</style>
