<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { onMount } from 'svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { modifierKey } from '$lib/ui/shortcut';
  import type { Workspace } from '$lib/workspace/workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  let modifier = $state('Ctrl');
  onMount(() => (modifier = modifierKey()));
</script>

{#if workspace.starting}
  <EmptyState late busy title="Starting" />
{:else if workspace.canRun}
  <EmptyState icon={Play} title="Run it on Apache Flink">
    Press Run<span class="keys">, or <kbd>{modifier}</kbd> <kbd>Enter</kbd></span>
  </EmptyState>
{:else}
  <EmptyState icon={Play} title="Nothing has run yet">
    Results appear here as soon as someone runs the query.
  </EmptyState>
{/if}

<style>
  @media (hover: none) {
    .keys {
      display: none;
    }
  }
</style>
