<script lang="ts" generics="Props extends object">
  import WifiOff from '@lucide/svelte/icons/wifi-off';
  import { untrack, type Component } from 'svelte';
  import Button from './Button.svelte';
  import EmptyState from './EmptyState.svelte';
  import { loadPart, NOT_LOADED } from './load-part';
  import { toast } from './toasts.svelte';

  interface LazyProps {
    load: () => Promise<{ default: Component<Props> }>;
    props: Props & { onclose?: () => void };
    /** Takes no room while loading or after failing to. */
    quiet?: boolean;
    /** Someone has just asked for it. If it fails they are told, and `props.onclose` is called. */
    dialog?: boolean;
  }

  let { load, props, quiet = false, dialog = false }: LazyProps = $props();

  let Loaded = $state.raw<Component<Props> | null>(null);
  let failed = $state(false);
  const loader = $derived(load);

  function onfail(): void {
    failed = true;
    if (!dialog) return;
    // After an upgrade the part's file is gone, and some browsers remember a failed import.
    const action = navigator.onLine ? { label: 'Reload', run: () => location.reload() } : undefined;
    toast(`${NOT_LOADED} Try again once it is back.`, { tone: 'warning', action });
    props.onclose?.();
  }

  $effect(() => {
    const wanted = new AbortController();
    const current = loader;
    Loaded = null;
    failed = false;
    void untrack(() => loadPart(current, { onfail, signal: wanted.signal })).then(
      (module) => (Loaded = module.default),
    );
    return () => wanted.abort();
  });
</script>

{#if Loaded}
  <Loaded {...props} />
{:else if !quiet && !dialog}
  {#if failed}
    <EmptyState icon={WifiOff} title="This view has not loaded">
      <p>The server cannot be reached. The view will appear once it is back.</p>
      <Button onclick={() => location.reload()}>Reload</Button>
    </EmptyState>
  {:else}
    <div></div>
  {/if}
{/if}

<style>
  div {
    flex: 1;
  }
</style>
