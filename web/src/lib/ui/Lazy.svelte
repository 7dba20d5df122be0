<script lang="ts" generics="Props extends object">
  import WifiOff from '@lucide/svelte/icons/wifi-off';
  import type { Component } from 'svelte';
  import Button from './Button.svelte';
  import EmptyState from './EmptyState.svelte';

  interface LazyProps {
    load: () => Promise<{ default: Component<Props> }>;
    props: Props;
    /** Takes no room while loading or after failing to. */
    quiet?: boolean;
  }

  let { load, props, quiet = false }: LazyProps = $props();

  let Loaded = $state.raw<Component<Props> | null>(null);
  let failed = $state(false);
  const loader = $derived(load);

  $effect(() => {
    let wanted = true;
    Loaded = null;
    failed = false;
    loader().then(
      (module) => wanted && (Loaded = module.default),
      () => wanted && (failed = true),
    );
    return () => (wanted = false);
  });
</script>

{#if Loaded}
  <Loaded {...props} />
{:else if failed && !quiet}
  <EmptyState icon={WifiOff} title="This view could not be loaded">
    <p>Check the connection, then reload the page.</p>
    <Button onclick={() => location.reload()}>Reload</Button>
  </EmptyState>
{:else if !quiet}
  <div></div>
{/if}

<style>
  div {
    flex: 1;
  }
</style>
