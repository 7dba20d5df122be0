<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import Button from '$lib/ui/Button.svelte';
  import Segmented from '$lib/ui/Segmented.svelte';
  import Switch from '$lib/ui/Switch.svelte';
  import type { Workspace } from './workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const MODES = [
    { value: 'streaming', label: 'Streaming', title: 'Results change as each event arrives' },
    { value: 'batch', label: 'Batch', title: 'Reads all the input, then gives final results' },
  ] as const;

  const batch = $derived(workspace.fiddle.mode === 'batch');
</script>

<div class="controls">
  <div class="group">
    <Button
      variant="primary"
      icon={Play}
      title="Run (Ctrl+Enter or ⌘+Enter)"
      aria-keyshortcuts="Control+Enter Meta+Enter"
      disabled={!workspace.canRun}
      onclick={() => workspace.start()}
    >
      Run
    </Button>
    <Button
      icon={Square}
      disabled={!workspace.canRun || !workspace.running}
      onclick={() => workspace.stop()}
    >
      <span class="word">Stop</span>
    </Button>
  </div>
  <Segmented
    label="Mode"
    options={MODES}
    value={workspace.fiddle.mode}
    disabled={workspace.readOnly}
    onchange={(mode) => workspace.setMode(mode)}
  />
  <Switch
    label="Keep input open"
    title={batch
      ? 'A batch job needs its input to end'
      : 'The input does not end after its last row, like a Kafka topic, and you can send it more events'}
    checked={workspace.fiddle.keepOpen && !batch}
    disabled={workspace.readOnly || batch}
    onchange={(keepOpen) => workspace.setKeepOpen(keepOpen)}
  />
</div>

<style>
  .controls,
  .group {
    display: flex;
    align-items: center;
    gap: var(--space-1) var(--space-3);
  }

  .controls {
    flex-wrap: wrap;
  }

  .group {
    gap: 0.375rem;
  }

  .group :global(.lucide) {
    width: 0.9em;
    fill: currentColor;
  }

  @container workspace (width < 30rem) {
    .controls {
      gap: var(--space-1) 0.375rem;
      font-size: var(--text-xs);
    }

    .controls :global([role='radio']) {
      padding: 0 0.375rem;
    }

    .controls :global([role='switch']) {
      gap: var(--space-1);
      padding: 0;
    }

    .controls :global(.button) {
      padding: 0 var(--space-2);
    }

    .word {
      position: absolute;
      width: 1px;
      overflow: hidden;
      clip-path: inset(50%);
    }
  }
</style>
