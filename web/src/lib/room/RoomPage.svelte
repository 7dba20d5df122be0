<script lang="ts">
  import GitFork from '@lucide/svelte/icons/git-fork';
  import History from '@lucide/svelte/icons/history';
  import UserPlus from '@lucide/svelte/icons/user-plus';
  import { fiddleTitle } from '@streamfiddle/core/share';
  import { onDestroy, untrack } from 'svelte';
  import { replaceState } from '$app/navigation';
  import { page } from '$app/state';
  import StageSwitch from '$lib/live/StageSwitch.svelte';
  import { roomPath } from '$lib/share/links';
  import { forkFiddle } from '$lib/share/new-room';
  import RecentMenu from '$lib/share/RecentMenu.svelte';
  import { noteRecent } from '$lib/share/recents';
  import ShareButton from '$lib/share/ShareButton.svelte';
  import Brand from '$lib/shell/Brand.svelte';
  import ExamplesMenu from '$lib/shell/ExamplesMenu.svelte';
  import ThemeMenu from '$lib/shell/ThemeMenu.svelte';
  import Button from '$lib/ui/Button.svelte';
  import Lazy from '$lib/ui/Lazy.svelte';
  import WorkspaceView from '$lib/workspace/Workspace.svelte';
  import { setRoom } from './context';
  import People from './People.svelte';
  import { Room } from './room.svelte';
  import RoomBanner from './RoomBanner.svelte';
  import RoomStatus from './RoomStatus.svelte';

  let { id, token }: { id: string; token: string } = $props();

  const room = untrack(() => new Room({ id, token }));
  const { workspace } = room;
  setRoom(room);
  onDestroy(() => room.close());

  const { invited = false } = page.state;
  let dialog = $state<'first invite' | 'invite' | 'history' | null>(
    invited ? 'first invite' : null,
  );
  const onclose = (): void => void (dialog = null);
  const loadInvite = (): Promise<typeof import('./InviteDialog.svelte')> =>
    import('./InviteDialog.svelte');
  const loadHistory = (): Promise<typeof import('./HistoryDialog.svelte')> =>
    import('./HistoryDialog.svelte');
  const loadLive = (): Promise<typeof import('$lib/live/LiveView.svelte')> =>
    import('$lib/live/LiveView.svelte');

  const title = $derived(room.link.loaded ? fiddleTitle(workspace.fiddle) : null);
  const viewToken = $derived(room.state?.links.viewToken);

  $effect(() => {
    if (title !== null) noteRecent({ kind: 'room', id, title });
  });

  // The address bar ends up on projectors and in chats, so it holds the weakest link.
  $effect(() => {
    const path = roomPath(id, viewToken);
    if (viewToken) untrack(() => replaceState(path, {}));
  });
</script>

<svelte:head><title>{title ?? 'Room'} · Streamfiddle</title></svelte:head>

{#snippet live()}<Lazy load={loadLive} props={{ room }} />{/snippet}

<WorkspaceView {workspace} stage={workspace.view.stage === 'live' ? live : undefined}>
  {#snippet start()}
    <Brand />
    {#if room.role !== 'view'}<ExamplesMenu {workspace} />{/if}
    <RecentMenu />
    {#if !room.closed}<StageSwitch {room} />{/if}
  {/snippet}
  {#snippet end()}
    <RoomStatus {room} />
    {#if !room.closed}
      <People {room} />
      <Button variant="ghost" icon={History} label="History" onclick={() => (dialog = 'history')} />
      <Button
        variant="ghost"
        icon={GitFork}
        label="Fork: try something in a room of your own"
        disabled={!room.link.loaded}
        onclick={() => forkFiddle(workspace.fiddle)}
      />
      <Button icon={UserPlus} onclick={() => (dialog = 'invite')}>Invite</Button>
    {/if}
    <ShareButton {workspace} disabled={!room.link.loaded} />
    <ThemeMenu />
  {/snippet}
  {#snippet banner()}<RoomBanner {room} />{/snippet}
</WorkspaceView>

{#if dialog === 'history'}
  <Lazy quiet load={loadHistory} props={{ room, onclose }} />
{:else if dialog}
  <Lazy quiet load={loadInvite} props={{ room, onclose, keepSecrets: dialog === 'first invite' }} />
{/if}
