<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import Brand from '$lib/shell/Brand.svelte';
  import ExamplesMenu from '$lib/shell/ExamplesMenu.svelte';
  import ThemeMenu from '$lib/shell/ThemeMenu.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import WorkspaceView from '$lib/workspace/Workspace.svelte';
  import { keepDraft } from './draft';
  import InviteButton from './InviteButton.svelte';
  import { fiddlePath, type FiddleAddress } from './links';
  import { openSaved } from './open-saved';
  import RecentMenu from './RecentMenu.svelte';
  import { noteRecentFiddle } from './recents';
  import RecordingBar from './RecordingBar.svelte';
  import type { SavedFiddle } from './saving';
  import ShareButton from './ShareButton.svelte';

  let { saved, address }: { saved: SavedFiddle; address: FiddleAddress } = $props();

  const workspace = openSaved(untrack(() => saved));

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
    <InviteButton {workspace} />
    <ShareButton {workspace} />
    <ThemeMenu />
  {/snippet}
  {#snippet banner()}<RecordingBar {workspace} />{/snippet}
</WorkspaceView>
