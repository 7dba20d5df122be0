<script lang="ts">
  import Menu from '$lib/ui/Menu.svelte';
  import { mentionsWatermark } from './topics';
  import type { Workspace } from './workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const CHOICES = [
    {
      value: 'every-event',
      label: 'After every event',
      detail: 'Strict: each row meets the watermark of the rows before it',
    },
    {
      value: 'periodic',
      label: 'Periodic',
      detail: 'As on a cluster: the watermark moves between bursts of rows',
    },
  ] as const;

  const { fiddle, readOnly } = $derived(workspace);
  const chosen = $derived(fiddle.watermarks ?? 'every-event');
  const items = $derived([
    { heading: 'Watermarks' },
    ...CHOICES.map(({ value, label, detail }) => ({
      label,
      detail,
      checked: value === chosen,
      disabled: readOnly,
      onselect: () => workspace.setWatermarks(value),
    })),
  ]);
</script>

{#if fiddle.mode === 'streaming' && mentionsWatermark(fiddle)}
  <div role="group" aria-label="Watermarks" title="When watermarks move">
    <Menu label={chosen === 'periodic' ? 'Periodic' : 'Per event'} size="sm" align="end" {items} />
  </div>
{/if}

<style>
  div {
    display: flex;
  }
</style>
