<script lang="ts">
  import Mail from '@lucide/svelte/icons/mail';
  import { hasFormat } from '@streamfiddle/table-data/messages';
  import Button from '$lib/ui/Button.svelte';
  import Lazy from '$lib/ui/Lazy.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const load = (): Promise<typeof import('./SinkMessages.svelte')> =>
    import('./SinkMessages.svelte');

  /** It stays on the run that it was opened for, whatever a room runs next. */
  let opened = $state.raw<{ runId: string; result: number; sink: string } | null>(null);

  const { run, result, resultIndex } = $derived(workspace);
  const table = $derived(run?.state.tables.find(({ name }) => name === result?.sink));
</script>

{#if run && table && hasFormat(table)}
  {const subject = $derived({ runId: run.id, result: resultIndex, sink: table.name })}
  <Button
    size="sm"
    variant="ghost"
    icon={Mail}
    collapses
    title="The messages that {table.name} would write"
    onclick={() => (opened = subject)}
  >
    Messages
  </Button>
{/if}
{#if opened}<Lazy dialog {load} props={{ ...opened, onclose: () => (opened = null) }} />{/if}
