<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import Button from '$lib/ui/Button.svelte';
  import Segmented from '$lib/ui/Segmented.svelte';
  import VersionPicker from '$lib/versions/VersionPicker.svelte';
  import type { Workspace } from './workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const MODES = [
    { value: 'streaming', label: 'Streaming', title: 'Results change as each event arrives' },
    { value: 'batch', label: 'Batch', title: 'Reads all the input, then gives final results' },
  ] as const;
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
      Stop
    </Button>
  </div>
  <Segmented
    label="Mode"
    options={MODES}
    value={workspace.fiddle.mode}
    disabled={workspace.readOnly}
    onchange={(mode) => workspace.setMode(mode)}
  />
  <VersionPicker {workspace} />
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
</style>
