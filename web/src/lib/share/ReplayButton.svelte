<script lang="ts">
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import Button from '$lib/ui/Button.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import type { Recording } from './recording';

  let { workspace, recording }: { workspace: Workspace; recording: Recording } = $props();
</script>

<Button
  size="sm"
  icon={RotateCcw}
  title="Play the recording again at its original pace"
  disabled={!recording.state.ended}
  onclick={() => workspace.show(recording.replay(), workspace.ranFiddle ?? undefined)}
>
  Replay
</Button>
