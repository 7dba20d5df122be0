<script lang="ts">
  import GitFork from '@lucide/svelte/icons/git-fork';
  import { onMount, untrack } from 'svelte';
  import Brand from '$lib/shell/Brand.svelte';
  import ExamplesMenu from '$lib/shell/ExamplesMenu.svelte';
  import ThemeMenu from '$lib/shell/ThemeMenu.svelte';
  import Button from '$lib/ui/Button.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import WorkspaceView from '$lib/workspace/Workspace.svelte';
  import { keepDraft } from './draft';
  import InviteButton from './InviteButton.svelte';
  import { fiddlePath, type OpenLink } from './links';
  import { forkFiddle } from './new-room';
  import { openSaved } from './open-saved';
  import RecentMenu from './RecentMenu.svelte';
  import { noteRecentFiddle } from './recents';
  import RecordingBar from './RecordingBar.svelte';
  import ShareButton from './ShareButton.svelte';

  let { saved, address }: OpenLink = $props();

  let up = $state(true);

  const workspace = openSaved(untrack(() => ({ saved, address })));

  onMount(() => {
    noteRecentFiddle(address, saved);
    const action = { label: 'Open the original', run: () => location.assign(fiddlePath(address)) };
    return keepDraft(workspace, {
      onFirstEdit: () => toast('You are editing your own copy.', { action }),
    });
  });
</script>

<WorkspaceView {workspace}>
  {#snippet start()}
    <Brand />
    <ExamplesMenu {workspace} />
    <RecentMenu />
  {/snippet}
  {#snippet end()}
    <Button
      icon={GitFork}
      collapses
      title="Copy this into a room of your own"
      onclick={() => forkFiddle(workspace.fiddle)}
    >
      Fork
    </Button>
    <InviteButton {workspace} />
    <ShareButton
      {workspace}
      opened={up ? { saved, address } : undefined}
      ongone={() => (up = false)}
    />
    <ThemeMenu />
  {/snippet}
  {#snippet banner()}<RecordingBar {workspace} />{/snippet}
</WorkspaceView>
