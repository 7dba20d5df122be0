<script lang="ts">
  import Button from '$lib/ui/Button.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';

  /** Marks a result as that of one CTE or view, and leads back to the whole query's. */
  let { workspace, part }: { workspace: Workspace; part: string } = $props();
</script>

<span title="This result is {part} alone, over the same input.">
  Only <b class="mono">{part}</b>
</span>
{#if workspace.canRun}
  <Button size="sm" variant="ghost" onclick={() => workspace.start()}>Whole query</Button>
{/if}

<style>
  span {
    max-width: 14rem;
    padding: 0.1875rem var(--space-2);
    overflow: hidden;
    border-radius: 1rem;
    background: var(--accent-soft);
    color: var(--accent-text);
    font-size: var(--text-xs);
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  b {
    font-weight: 600;
  }
</style>
