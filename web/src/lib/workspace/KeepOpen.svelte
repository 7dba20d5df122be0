<script lang="ts">
  import Switch from '$lib/ui/Switch.svelte';
  import type { Workspace } from './workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const batch = $derived(workspace.fiddle.mode === 'batch');
</script>

<div>
  <Switch
    label="Keep input open"
    title={batch
      ? 'A batch job needs its input to end'
      : 'Like a Kafka topic, the input does not end after its last row, and you can send it more'}
    checked={workspace.fiddle.keepOpen && !batch}
    disabled={workspace.readOnly || batch}
    onchange={(keepOpen) => workspace.setKeepOpen(keepOpen)}
  />
</div>

<style>
  div {
    display: flex;
    color: var(--text-muted);
    font-size: var(--text-xs);
  }
</style>
