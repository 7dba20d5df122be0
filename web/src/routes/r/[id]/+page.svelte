<script lang="ts">
  import DoorClosed from '@lucide/svelte/icons/door-closed';
  import { page } from '$app/state';
  import { messageOf } from '$lib/api/client';
  import { claimMembership, tokenOfLink } from '$lib/room/membership';
  import RoomPage from '$lib/room/RoomPage.svelte';
  import Button from '$lib/ui/Button.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';

  const id = $derived(page.params.id ?? '');
  const joining = $derived(claimMembership(id, tokenOfLink(new URL(location.href))));
</script>

<svelte:head><title>Room · Streamfiddle</title></svelte:head>
<!-- Another link to the same room differs only in its fragment, which loads nothing by itself. -->
<svelte:window onhashchange={() => location.reload()} />

<main>
  <h1 class="sr-only">A Streamfiddle room</h1>
  {#key id}
    {#await joining}
      <EmptyState busy title="Joining the room" />
    {:then token}
      <RoomPage {id} {token} />
    {:catch error}
      <EmptyState icon={DoorClosed} title="The room did not open">
        <p>{messageOf(error)}</p>
        <div>
          <Button onclick={() => location.reload()}>Try again</Button>
          <Button href="/" variant="primary">Open Streamfiddle</Button>
        </div>
      </EmptyState>
    {/await}
  {/key}
</main>

<style>
  main {
    display: flex;
    height: 100%;
  }
</style>
