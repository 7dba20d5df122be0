<script lang="ts">
  import { forkFiddle } from '$lib/share/new-room';
  import { attempt } from '$lib/ui/attempt';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import { count } from '$lib/ui/format';
  import type { Room } from './room.svelte';

  let { room }: { room: Room } = $props();

  const { link, following } = $derived(room);
  const watching = $derived(room.role === 'view');

  const keeping = $derived(
    link.keptLocally
      ? 'Your edits are kept in this browser'
      : 'Keep this page open: your edits are kept in it',
  );

  /** Far longer than a commit takes. */
  const OVERDUE_MS = 5000;
  let overdue = $state(false);

  $effect(() => {
    // Each confirmation starts the wait again, as someone who types on is never wholly saved.
    const awaited = link.connected && room.canEdit && !link.saved ? link.confirmations : null;
    if (awaited === null) return;
    const timer = setTimeout(() => (overdue = true), OVERDUE_MS);
    return () => {
      clearTimeout(timer);
      overdue = false;
    };
  });

  async function discard(): Promise<void> {
    await link.discard();
    location.reload();
  }
</script>

{#snippet fork()}
  <Button
    size="sm"
    onclick={() => forkFiddle(room.workspace.fiddle, room.closed ? undefined : room)}
  >
    Fork a copy
  </Button>
{/snippet}

<div role="status">
  {#if room.closed}
    <Callout flush tone="warning" actions={fork}>
      You are no longer in this room: the host removed you or renewed your link.
    </Callout>
  {:else if link.refusal === 'size'}
    <Callout flush tone="danger">
      Your last edit would make the room too large, so it was not saved.
      {#snippet actions()}
        <Button size="sm" onclick={discard}>Discard it and rejoin</Button>
      {/snippet}
    </Callout>
  {:else if link.connected === false}
    <Callout flush tone="warning">
      {link.waitingFor ?? 'The server cannot be reached.'} Trying again.
      {#if room.canEdit}{keeping} and will be merged.{/if}
    </Callout>
  {:else if overdue}
    <Callout flush tone="warning">
      The server is not saving just now. {keeping} until it does.
    </Callout>
  {:else if room.locked && room.role === 'host'}
    <Callout flush>
      Editing is locked: only hosts can edit and run.
      {#snippet actions()}
        <Button size="sm" onclick={() => attempt(room.setLocked(false))}>Unlock</Button>
      {/snippet}
    </Callout>
  {:else if room.locked && !watching}
    <Callout flush actions={fork}>The host has locked editing.</Callout>
  {/if}

  {#if following.presenting !== null}
    <Callout flush>
      You are presenting. {count(following.followers.length, 'person follows', 'people follow')} you.
      {#snippet actions()}
        <Button size="sm" onclick={() => following.present(false)}>Stop presenting</Button>
      {/snippet}
    </Callout>
  {:else if following.leader}
    <Callout flush>
      Following <strong>{following.leader.name}</strong>
      {#snippet actions()}
        <Button size="sm" onclick={() => following.follow(null)}>Stop following</Button>
      {/snippet}
    </Callout>
  {:else if following.presenter}
    <Callout flush>
      <strong>{following.presenter.name}</strong> is presenting.
      {#snippet actions()}
        <Button size="sm" onclick={() => following.follow(following.presenter)}>
          Follow again
        </Button>
      {/snippet}
    </Callout>
  {/if}
</div>

<style>
  /* On a phone too, a short line and its button share a row. */
  div :global(.message) {
    flex-basis: 9rem;
  }
</style>
