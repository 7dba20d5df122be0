<script lang="ts">
  import { onDestroy, onMount, untrack } from 'svelte';
  import * as Y from 'yjs';
  import { page } from '$app/state';
  import LearnMenu from '$lib/lessons/LearnMenu.svelte';
  import { keepDraft } from '$lib/share/draft';
  import InviteButton from '$lib/share/InviteButton.svelte';
  import { hostRoom } from '$lib/share/new-room';
  import RecentMenu from '$lib/share/RecentMenu.svelte';
  import ShareButton from '$lib/share/ShareButton.svelte';
  import Brand from '$lib/shell/Brand.svelte';
  import ExamplesMenu from '$lib/shell/ExamplesMenu.svelte';
  import { showFirstRun } from '$lib/shell/first-run';
  import { fiddleOf, presentExample } from '$lib/shell/open-example';
  import ThemeMenu from '$lib/shell/ThemeMenu.svelte';
  import WorkspaceView from '$lib/workspace/Workspace.svelte';
  import { Workspace } from '$lib/workspace/workspace.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();

  const workspace = new Workspace({ doc: new Y.Doc() });
  untrack(() => {
    workspace.load(fiddleOf(data.example));
    presentExample(workspace, data.example);
  });
  onMount(() => {
    // A live stream needs a room.
    if (data.example.live) void hostRoom({ example: data.example.id }, {}, { replaceState: true });
    if (!data.asked) void showFirstRun(workspace, workspace.fiddle);
    const restore = data.asked ? undefined : { id: page.url.searchParams.get('draft') };
    return keepDraft(workspace, { restore });
  });
  onDestroy(() => workspace.close());
</script>

<svelte:head>
  <title>Streamfiddle: a playground for Apache Flink SQL</title>
  <meta
    name="description"
    content="Write Flink SQL together, run it on real Apache Flink, and see which event caused which row."
  />
</svelte:head>

<main>
  <h1 class="sr-only">Streamfiddle</h1>
  <WorkspaceView {workspace}>
    {#snippet start()}
      <Brand />
      <ExamplesMenu {workspace} />
      <LearnMenu {workspace} />
      <RecentMenu />
    {/snippet}
    {#snippet end()}
      <InviteButton {workspace} />
      <ShareButton {workspace} />
      <ThemeMenu />
    {/snippet}
  </WorkspaceView>
</main>

<style>
  main {
    height: 100%;
  }
</style>
