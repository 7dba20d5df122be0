<script lang="ts">
  import type { Snippet } from 'svelte';
  import { describeCause } from '$lib/results/causes';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { inspectionOf } from './inspection.svelte';
  import TrailLine from './TrailLine.svelte';

  interface Props {
    workspace: Workspace;
    job: number;
    step: number;
    children?: Snippet | undefined;
  }

  let { workspace, job, step, children }: Props = $props();

  const inspection = $derived(inspectionOf(workspace));
  const { event, values } = $derived(describeCause(inspection.traceOf(job)?.steps ?? [], step));

  function onpoint(pointed: boolean): void {
    if (job === inspection.trace?.job) workspace.pointedStep = pointed ? step : null;
  }
</script>

<TrailLine
  name={event}
  {values}
  {onpoint}
  {children}
  onclick={() => inspection.followEvent(step, job)}
/>
