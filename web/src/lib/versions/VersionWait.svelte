<script lang="ts">
  import { DEFAULT_CHOICES, type Flink } from '@streamfiddle/core/fiddles';
  import type { Snippet } from 'svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { standings } from './standings.svelte';

  /** Says what a run is waiting for while its version is fetched or started, and else shows the rest. */
  let { flink, children }: { flink: Flink | undefined; children: Snippet } = $props();

  const onDemand = $derived(flink === DEFAULT_CHOICES.flink ? undefined : flink);
  const standing = $derived(onDemand && standings.of(onDemand));
  const megabytes = (bytes: number): number => Math.round(bytes / 1e6);

  $effect(() => (onDemand ? standings.follow() : undefined));
</script>

{#if standing?.state === 'fetching' && standing.download}
  {const { arrived, bytes } = $derived(standing.download)}
  <EmptyState busy title="Fetching Flink {flink}">
    <progress aria-label="Fetched" max={bytes} value={arrived}></progress>
    <p>{megabytes(arrived)} of {megabytes(bytes)} MB. This happens once, and your run follows.</p>
  </EmptyState>
{:else if standing?.state === 'starting'}
  <EmptyState busy title="Starting Flink {flink}">
    That takes some seconds. It stays up while it is in use.
  </EmptyState>
{:else}
  {@render children()}
{/if}

<style>
  progress {
    width: min(16rem, 100%);
    accent-color: var(--accent);
  }
</style>
