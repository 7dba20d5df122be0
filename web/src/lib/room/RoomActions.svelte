<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import GitFork from '@lucide/svelte/icons/git-fork';
  import History from '@lucide/svelte/icons/history';
  import Link from '@lucide/svelte/icons/link';
  import UserPlus from '@lucide/svelte/icons/user-plus';
  import { page } from '$app/state';
  import { forkFiddle } from '$lib/share/new-room';
  import Button from '$lib/ui/Button.svelte';
  import Lazy from '$lib/ui/Lazy.svelte';
  import Menu from '$lib/ui/Menu.svelte';
  import type { Room } from './room.svelte';

  let { room }: { room: Room } = $props();

  const DIALOGS = {
    invite: () => import('./InviteDialog.svelte'),
    history: () => import('./HistoryDialog.svelte'),
    share: () => import('$lib/share/ShareDialog.svelte'),
  };

  let dialog = $state<keyof typeof DIALOGS | null>(page.state.invited ? 'invite' : null);
  // Whoever made the room by pressing Invite has just been asked about its secrets.
  let keepSecrets = $state(page.state.invited ?? false);

  function onclose(): void {
    dialog = null;
    keepSecrets = false;
  }

  const actions = $derived(
    [
      { label: 'History', icon: History, minor: true, onselect: () => (dialog = 'history') },
      {
        label: 'Fork a copy',
        icon: GitFork,
        minor: true,
        onselect: () => forkFiddle(room.workspace.fiddle, room),
      },
      { label: 'Invite', icon: UserPlus, minor: false, onselect: () => (dialog = 'invite') },
      { label: 'Share', icon: Link, minor: false, onselect: () => (dialog = 'share') },
    ].map((action) => ({ ...action, disabled: !room.link.loaded })),
  );
</script>

<div class="wide">
  {#each actions as { label, icon, minor, disabled, onselect } (label)}
    {#if minor}
      <Button variant="ghost" {icon} {label} {disabled} onclick={onselect} />
    {:else}
      <Button {icon} {disabled} onclick={onselect}>{label}</Button>
    {/if}
  {/each}
</div>
<div class="narrow"><Menu label="More" icon={Ellipsis} iconOnly align="end" items={actions} /></div>

{#if dialog === 'invite'}
  <Lazy dialog load={DIALOGS.invite} props={{ room, onclose, keepSecrets }} />
{:else if dialog === 'history'}
  <Lazy dialog load={DIALOGS.history} props={{ room, onclose }} />
{:else if dialog === 'share'}
  <Lazy dialog load={DIALOGS.share} props={{ workspace: room.workspace, onclose }} />
{/if}

<style>
  .wide {
    display: contents;
  }

  .narrow {
    display: none;
  }

  @container workspace (width < 44rem) {
    .wide {
      display: none;
    }

    .narrow {
      display: contents;
    }
  }
</style>
