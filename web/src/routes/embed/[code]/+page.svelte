<script lang="ts">
  import ExternalLink from '@lucide/svelte/icons/external-link';
  import { sameFiddle } from '@streamfiddle/document';
  import { untrack } from 'svelte';
  import { editsFragment } from '$lib/share/embed-edits';
  import { openSaved } from '$lib/share/open-saved';
  import PreviewTags from '$lib/share/PreviewTags.svelte';
  import { Recording } from '$lib/share/recording';
  import ReplayButton from '$lib/share/ReplayButton.svelte';
  import Button from '$lib/ui/Button.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import WorkspaceView from '$lib/workspace/Workspace.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();

  const workspace = openSaved(untrack(() => data));
  const original = workspace.fiddle;

  const fragment = $derived(
    sameFiddle(original, workspace.fiddle) ? '' : editsFragment(original, workspace.fiddle),
  );

  function warnIfLeftBehind(): void {
    if (fragment !== null) return;
    const message =
      'Your edits are too large for a link, so the original opens. They are still here.';
    toast(message, { tone: 'warning' });
  }
</script>

<PreviewTags fiddle={data.saved} link={data.link} />

<main>
  <h1 class="sr-only">A fiddle on Streamfiddle</h1>
  <WorkspaceView {workspace}>
    {#snippet end()}
      {#if workspace.run instanceof Recording}
        {const version = $derived(workspace.run.state.flinkVersion)}
        <span class="muted">Recorded{version ? ` on Flink ${version}` : ''}</span>
        <ReplayButton {workspace} recording={workspace.run} />
      {/if}
      <Button
        variant="ghost"
        icon={ExternalLink}
        label="Open in Streamfiddle"
        href={data.link + (fragment ?? '')}
        onclick={warnIfLeftBehind}
        target="_blank"
      >
        Streamfiddle
      </Button>
    {/snippet}
  </WorkspaceView>
</main>

<style>
  span {
    font-size: var(--text-xs);
  }

  main {
    height: 100%;
    overflow: clip;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
  }
</style>
