<script lang="ts">
  import ExternalLink from '@lucide/svelte/icons/external-link';
  import { untrack } from 'svelte';
  import { openSaved } from '$lib/share/open-saved';
  import PreviewTags from '$lib/share/PreviewTags.svelte';
  import RecordingBar from '$lib/share/RecordingBar.svelte';
  import Button from '$lib/ui/Button.svelte';
  import WorkspaceView from '$lib/workspace/Workspace.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();

  const workspace = openSaved(untrack(() => data.saved));
</script>

<PreviewTags fiddle={data.saved} link={data.link} />

<main>
  <h1 class="sr-only">A fiddle on Streamfiddle</h1>
  <WorkspaceView {workspace}>
    {#snippet end()}
      <Button variant="ghost" icon={ExternalLink} href={data.link} target="_blank">
        Open in Streamfiddle
      </Button>
    {/snippet}
    {#snippet banner()}<RecordingBar {workspace} />{/snippet}
  </WorkspaceView>
</main>

<style>
  main {
    height: 100%;
    overflow: clip;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
  }
</style>
