<script lang="ts">
  import Lightbulb from '@lucide/svelte/icons/lightbulb';
  import X from '@lucide/svelte/icons/x';
  import Button from '$lib/ui/Button.svelte';
  import Prose from '$lib/ui/Prose.svelte';
  import type { Workspace } from './workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  /** Lines shorter than this, such as a lone bracket, turn up in any query. */
  const TELLING_LINE = 10;

  const { note } = $derived(workspace);
  // The note goes once most of its query has.
  const applies = $derived.by(() => {
    const lines = note?.query.split('\n').filter(({ length }) => length >= TELLING_LINE) ?? [];
    const kept = lines.filter((line) => workspace.fiddle.query.includes(line));
    return kept.length > 0 && 2 * kept.length >= lines.length;
  });
</script>

{#if note && applies}
  <div class="note" role="note">
    <Lightbulb />
    <p><strong>{note.title}.</strong> <Prose text={note.text} /></p>
    <Button
      size="sm"
      variant="ghost"
      icon={X}
      label="Hide the note"
      onclick={() => (workspace.note = null)}
    />
  </div>
{/if}

<style>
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

  @container workspace (width < 44rem) {
    .note {
      font-size: var(--text-xs);
    }
  }
</style>
