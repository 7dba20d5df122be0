<script lang="ts">
  import TextSelect from '@lucide/svelte/icons/square-dashed-text';
  import type { Span } from '@streamfiddle/core/fiddles';
  import type { Workspace } from '$lib/workspace/workspace.svelte';

  /** Marks a result as that of a part of the script, and shows which part. */
  let { workspace, selection }: { workspace: Workspace; selection: Span } = $props();
</script>

<button
  type="button"
  title="Only a selection was run, after the statements that set it up."
  disabled={workspace.stale}
  onclick={() => workspace.reveal(selection)}
>
  <TextSelect /> Selection only
</button>

<style>
  button {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    min-height: 1.5rem;
    padding: 0 var(--space-2);
    border: 0;
    border-radius: 1rem;
    background: var(--accent-soft);
    color: var(--accent-text);
    font-size: var(--text-xs);
    font-weight: 500;
    white-space: nowrap;
  }
</style>
