<script lang="ts">
  import Lightbulb from '@lucide/svelte/icons/lightbulb';
  import X from '@lucide/svelte/icons/x';
  import { onMount, type Snippet } from 'svelte';
  import Results from '$lib/results/Results.svelte';
  import Button from '$lib/ui/Button.svelte';
  import Prose from '$lib/ui/Prose.svelte';
  import Split from '$lib/ui/Split.svelte';
  import Editors from './Editors.svelte';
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

  function runOnShortcut(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, shiftKey, target } = event;
    if (key !== 'Enter' || !(ctrlKey || metaKey) || shiftKey || !(target instanceof Element))
      return;
    const focused = target.closest('.workspace, dialog, form');
    if (stage || (focused ? focused !== root : compact)) return;
    event.preventDefault();
    event.stopPropagation();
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
  {#if workspace.note}
    <div class="note" role="note">
      <Lightbulb />
      <p><strong>{workspace.note.title}.</strong> <Prose text={workspace.note.text} /></p>
      <Button
        size="sm"
        variant="ghost"
        icon={X}
        label="Hide the note"
        onclick={() => (workspace.note = null)}
      />
    </div>
  {/if}
  {@render stage?.()}
  <div class="fiddle" hidden={stage !== undefined}>
    {#key workspace}
      <Split
        direction="column"
        label="Height of the editors"
        initial={0.38}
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
    background: var(--bg);
  }

  .fiddle {
    display: flex;
    flex: 1;
    min-height: 0;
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

  .note {
    display: flex;
    align-items: flex-start;
    gap: var(--space-2);
    padding: 0.1875rem var(--space-2) 0.1875rem 0.875rem;
    border-bottom: 1px solid var(--border);
    background: var(--accent-soft);
  }

  .note > :global(.lucide) {
    height: 1.625rem;
    color: var(--accent-text);
  }

  .note p {
    flex: 1;
    padding-top: 0.1875rem;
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
      column-gap: 0.125rem;
    }

    .note {
      font-size: var(--text-xs);
    }
  }
</style>
