<script lang="ts">
  import { onMount, type Snippet } from 'svelte';
  import Results from '$lib/results/Results.svelte';
  import Split from '$lib/ui/Split.svelte';
  import Editors from './Editors.svelte';
  import NoteBar from './NoteBar.svelte';
  import RunControls from './RunControls.svelte';
  import type { Workspace } from './workspace.svelte';

  interface Props {
    workspace: Workspace;
    /** One part of a larger page: it takes keys only while it has the focus. */
    compact?: boolean;
    start?: Snippet;
    end?: Snippet;
    banner?: Snippet;
    /** Takes the place of the fiddle and its controls, which stay as they are behind it. */
    stage?: Snippet | undefined;
  }

  let { workspace, compact = false, start, end, banner, stage }: Props = $props();

  let root: HTMLElement;
  /** The server's rendering shows before the scripts that make it work have arrived. */
  let working = $state(false);
  onMount(() => (working = true));

  const editorsShare = $derived.by(() => {
    const { view, fiddle } = workspace;
    if (view.inputTab === 'data') return 0.52;
    const showsRows = !compact && Object.keys({ ...fiddle.data, ...fiddle.messages }).length > 0;
    return showsRows ? 0.46 : 0.38;
  });

  function runOnShortcut(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, shiftKey, target } = event;
    if (key !== 'Enter' || !(ctrlKey || metaKey) || shiftKey || !(target instanceof Element))
      return;
    const focused = target.closest('.workspace, dialog, form');
    if (stage || (focused ? focused !== root : compact)) return;
    event.preventDefault();
    event.stopPropagation();
    // A cell that is still being typed belongs in the run.
    target.dispatchEvent(new Event('beforerun'));
    if (!event.repeat) void workspace.start();
  }
</script>

<svelte:window onkeydowncapture={runOnShortcut} />

<div class="workspace" inert={!working} bind:this={root}>
  <div class="toolbar">
    {#if start}<div class="start">{@render start()}</div>{/if}
    {#if !stage}<div class="run"><RunControls {workspace} /></div>{/if}
    <div class="end">{@render end?.()}</div>
  </div>
  {@render banner?.()}
  <NoteBar {workspace} />
  {@render stage?.()}
  <div class="fiddle" hidden={stage !== undefined}>
    {#key workspace}
      <Split
        direction="column"
        label="Height of the editors"
        initial={editorsShare}
        collapsed={workspace.expanded}
        storageKey={compact ? undefined : 'results'}
      >
        {#snippet first()}<Editors {workspace} {compact} />{/snippet}
        {#snippet second()}<Results {workspace} />{/snippet}
      </Split>
    {/key}
  </div>
</div>

<style>
  .workspace {
    container: workspace / inline-size;
    display: flex;
    flex: 1;
    flex-direction: column;
    width: 100%;
    min-width: 0;
    height: 100%;
    min-height: 0;
    overflow-y: auto;
    background: var(--bg);
  }

  .fiddle {
    display: flex;
    flex: 1;
    min-height: 18rem;
  }

  .toolbar,
  .start,
  .end {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.375rem;
  }

  .toolbar {
    column-gap: var(--space-3);
    padding: var(--space-2) 0.625rem;
    border-bottom: 1px solid var(--border);
  }

  .start {
    column-gap: 0.125rem;
  }

  .start + .run {
    padding-left: var(--space-3);
    background: linear-gradient(var(--border-strong) 0 0) no-repeat 0 50% / 1px 1.125rem;
  }

  .end {
    justify-content: flex-end;
    margin-left: auto;
  }

  @container workspace (width < 56rem) {
    .start + .run {
      order: 1;
      width: 100%;
      padding: 0;
      background: none;
    }
  }

  @container workspace (width < 44rem) {
    .toolbar {
      column-gap: var(--space-1);
      padding-inline: var(--space-2);
    }

    .end {
      column-gap: var(--space-1);
    }
  }

  /* A phone cannot fit it all, so each part gets the room it needs and the whole scrolls. */
  @container workspace (width < 30rem) {
    .fiddle {
      flex: 1 0 auto;
    }

    .fiddle > :global(.split) {
      height: auto;
    }

    .fiddle > :global(.split > .first) {
      flex: 0 0 12rem !important;
    }

    .fiddle > :global(.split > .first:has(.shows-input)) {
      flex-basis: 20rem !important;
    }

    .fiddle > :global(.split > .divider) {
      display: none;
    }

    .fiddle > :global(.split > .second) {
      --least-result-height: 12rem;
      flex-basis: auto;
      border-top: 1px solid var(--border);
    }
  }
</style>
