<script lang="ts">
  import type { Snippet } from 'svelte';
  import People from '$lib/room/People.svelte';
  import RoomBanner from '$lib/room/RoomBanner.svelte';
  import RoomStatus from '$lib/room/RoomStatus.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import WorkspaceView from '$lib/workspace/Workspace.svelte';
  import type { Pad } from './pad.svelte';

  let { pad, tools }: { pad: Pad; tools?: Snippet | undefined } = $props();

  const { room } = $derived(pad);
</script>

{#if room}
  <WorkspaceView workspace={room.workspace}>
    {#snippet end()}
      <RoomStatus {room} />
      {#if room.people.others.some(({ role }) => role !== 'view')}<People {room} />{/if}
      {@render tools?.()}
    {/snippet}
    {#snippet banner()}<RoomBanner {room} />{/snippet}
  </WorkspaceView>
{:else}
  <EmptyState
    busy={!pad.refused}
    title={pad.refused ? 'This pad cannot be opened' : 'Opening the pad'}
  >
    {#if pad.failure}
      <p>{pad.failure} {pad.refused ? '' : 'This page opens as soon as it answers.'}</p>
    {/if}
  </EmptyState>
{/if}
