<script lang="ts">
  import type { JobState } from '@streamfiddle/core/runs';
  import type { PlanNode } from '@streamfiddle/insight/plan';
  import { selectedPart } from '@streamfiddle/sql';
  import { inspectionOf } from '$lib/debugger/inspection.svelte';
  import Button from '$lib/ui/Button.svelte';
  import KindBadge from '$lib/ui/KindBadge.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import FlinkExplain from './FlinkExplain.svelte';
  import StateBadge from './StateBadge.svelte';

  let { workspace, job, node }: { workspace: Workspace; job: JobState; node: PlanNode } = $props();

  const inspection = $derived(inspectionOf(workspace));
  const run = $derived(workspace.run?.state);
  const operators = $derived(job.operators);
  // EXPLAIN would be of the whole statement, and not of the part that ran.
  const fiddle = $derived(
    workspace.ranFiddle && !run?.part ? selectedPart(workspace.ranFiddle, run?.selection) : null,
  );
  const traceable = $derived(
    workspace.canRun &&
      job.mode === 'streaming' &&
      (job.progress?.inputs.length ?? 0) > 0 &&
      !inspection.recordingAt(inspection.shownJob),
  );
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
<div class="about" role="group" aria-label="About it" tabindex="0">
  <div>
    <p class="facts">
      <StateBadge state={node.state} />
      {#if node.kinds && node.kinds.length > 0}
        <span class="kinds muted">
          can emit {#each node.kinds as kind (kind)}<KindBadge {kind} />{/each}
        </span>
      {/if}
    </p>
    <p>{node.sentence}</p>
    <p class="description mono muted">{node.operator.description}</p>
  </div>
  {#if traceable}
    <p class="facts muted">
      A trace records each operator’s rows and state.
      <Button size="sm" onclick={() => workspace.trace()}>Run again with a trace</Button>
    </p>
  {/if}
  {#key operators}
    <FlinkExplain {job} {fiddle} traced={run?.trace?.job === inspection.shownJob} />
  {/key}
</div>

<style>
  .about {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    grid-auto-rows: max-content;
    gap: var(--space-3);
    padding: var(--space-3);
    overflow: auto;
    outline-offset: -2px;
  }

  .facts,
  .kinds {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: var(--space-1);
  }

  .facts {
    column-gap: var(--space-3);
    margin-bottom: var(--space-1);
  }

  .kinds,
  .description {
    font-size: var(--text-xs);
  }

  .description {
    margin-top: var(--space-1);
    overflow-wrap: anywhere;
  }
</style>
