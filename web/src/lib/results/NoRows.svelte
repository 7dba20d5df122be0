<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleOff from '@lucide/svelte/icons/circle-off';
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import Square from '@lucide/svelte/icons/square';
  import StepForward from '@lucide/svelte/icons/step-forward';
  import type { RunState } from '@streamfiddle/core/runs';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { count } from '$lib/ui/format';
  import VersionWait from '$lib/versions/VersionWait.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import Queued from './Queued.svelte';

  /** Says why a run has no rows to show. */
  let { workspace, run }: { workspace: Workspace; run: RunState } = $props();

  const flink = $derived(workspace.ranFiddle?.flink);
  const changes = $derived(workspace.result?.changelog.length ?? 0);
</script>

{#if workspace.run?.lost || run.status === 'failed'}
  <!-- The reason stands above. -->
{:else if workspace.changelogLength < changes}
  <EmptyState icon={StepForward} title="No rows at this step">
    Step forward to see what the next event does.
  </EmptyState>
{:else if workspace.result?.changelog.at(-1)?.kind === '-U'}
  <EmptyState icon={Square} title="In the middle of an update">
    The old row was taken back, and the new one {run.ended
      ? 'did not come before the run ended'
      : 'is on its way'}.
  </EmptyState>
{:else if changes > 0}
  <EmptyState icon={CircleOff} title="The table is empty">
    Every row was taken back. The changelog has {count(changes, 'change')}.
  </EmptyState>
{:else if run.status === 'stopped'}
  <EmptyState icon={Square} title="Stopped before any rows" />
{:else if run.status === 'finished' && workspace.result}
  <EmptyState icon={CircleOff} title="No rows">The query ran to its end and gave none.</EmptyState>
{:else if run.status === 'finished'}
  <EmptyState icon={CircleCheck} title="Done, with nothing to show">
    No statement gives rows. Add a <code>SELECT</code> to see some.
  </EmptyState>
{:else if run.status === 'queued'}
  <VersionWait {flink}><Queued place={run.place} /></VersionWait>
{:else if workspace.result}
  <EmptyState late icon={Hourglass} title="No rows yet">
    The query is running. Rows appear as Flink emits them.
  </EmptyState>
{:else}
  <VersionWait {flink}><EmptyState late busy title="Starting" /></VersionWait>
{/if}
