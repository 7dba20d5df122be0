<script lang="ts">
  import { fiddleTitle } from '@streamfiddle/sql';
  import { onDestroy, untrack } from 'svelte';
  import { replaceState } from '$app/navigation';
  import { page } from '$app/state';
  import StageSwitch from '$lib/live/StageSwitch.svelte';
  import { roomPath } from '$lib/share/links';
  import RecentMenu from '$lib/share/RecentMenu.svelte';
  import { noteRecent } from '$lib/share/recents';
  import Brand from '$lib/shell/Brand.svelte';
  import ExamplesMenu from '$lib/shell/ExamplesMenu.svelte';
  import ThemeMenu from '$lib/shell/ThemeMenu.svelte';
  import Lazy from '$lib/ui/Lazy.svelte';
  import WorkspaceView from '$lib/workspace/Workspace.svelte';
  import People from './People.svelte';
  import { Room } from './room.svelte';
  import RoomActions from './RoomActions.svelte';
  import RoomBanner from './RoomBanner.svelte';
  import RoomStatus from './RoomStatus.svelte';

  let { id, token }: { id: string; token: string } = $props();

  const room = untrack(() => new Room({ id, token }));
  const { workspace } = room;
  onDestroy(() => room.close());

  const loadLive = (): Promise<typeof import('$lib/live/LiveView.svelte')> =>
    import('$lib/live/LiveView.svelte');

  const title = $derived(room.link.loaded ? fiddleTitle(workspace.fiddle) : null);
  const viewToken = $derived(room.state?.links.viewToken);

  $effect(() => {
    if (title !== null) noteRecent({ kind: 'room', id, title });
  });

  const { resultTab } = page.state;
  if (resultTab) workspace.view.resultTab = resultTab;
  let owesRun = resultTab !== undefined;
  $effect(() => {
    if (!room.canEdit || !workspace.canRun || !owesRun) return;
    owesRun = false;
    untrack(() => void workspace.start());
  });

  // The address bar ends up on projectors and in chats, so it holds the weakest link.
  $effect(() => {
    const path = roomPath(id, viewToken);
    if (viewToken) untrack(() => replaceState(path, {}));
  });
</script>

<svelte:head><title>{title ?? 'Room'} · Streamfiddle</title></svelte:head>

{#snippet live()}<Lazy load={loadLive} props={{ room }} />{/snippet}

<div class={['room', { watching: room.role === 'view' }]}>
  <WorkspaceView {workspace} stage={workspace.view.stage === 'live' ? live : undefined}>
    {#snippet start()}
      <Brand />
      {#if room.role !== 'view'}<ExamplesMenu {workspace} />{/if}
      <div class="recent"><RecentMenu /></div>
      {#if !room.closed}<StageSwitch {room} />{/if}
    {/snippet}
    {#snippet end()}
      <RoomStatus {room} />
      {#if !room.closed}
        <People {room} />
        <RoomActions {room} />
      {/if}
      <ThemeMenu />
    {/snippet}
    {#snippet banner()}<RoomBanner {room} />{/snippet}
  </WorkspaceView>
</div>

<style>
  .room,
  .recent {
    display: contents;
  }

  /* A phone has no space for controls that its owner cannot use. */
  @container workspace (width < 44rem) {
    .recent,
    .watching :global(.toolbar > .run) {
      display: none;
    }
  }
</style>
