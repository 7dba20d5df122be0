<script lang="ts">
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import { api, ApiError } from '$lib/api/client';
  import EmptyState from '$lib/ui/EmptyState.svelte';

  /** A run that no worker has taken yet; place 1 is next. */
  let { place }: { place: number | null } = $props();

  /** Most runs are taken sooner than this, and the server need not be asked why not. */
  const ASK_EVERY_MS = 1000;

  let noEngine = $state(false);

  async function ask(): Promise<void> {
    noEngine = await api.get('/api/health').then(
      () => false,
      (error: unknown) => error instanceof ApiError && error.status === 503,
    );
  }

  $effect(() => {
    const timer = setInterval(ask, ASK_EVERY_MS);
    return () => clearInterval(timer);
  });
</script>

{#if noEngine}
  <EmptyState busy title="Waiting for Flink to start">
    Your run begins as soon as it is up. You can go on editing.
  </EmptyState>
{:else if place}
  <EmptyState
    late
    icon={Hourglass}
    title={place === 1 ? 'You are next' : `Number ${place} in the queue`}
  >
    Your run starts as soon as Flink has room for it.
  </EmptyState>
{:else}
  <EmptyState late busy title="Starting" />
{/if}
