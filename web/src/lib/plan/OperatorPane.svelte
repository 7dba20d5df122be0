<!-- One operator: what it does, and what it has emitted and holds at the step in view. -->
<script lang="ts">
  import Code from '@lucide/svelte/icons/code';
  import type { JobState } from '@streamfiddle/core/runs';
  import type { PlanNode } from '@streamfiddle/insight/plan';
  import { inspectionOf } from '$lib/debugger/inspection.svelte';
  import { partOf, partsEndingIn, sqlOf } from '$lib/debugger/operator-names';
  import OperatorRows from '$lib/debugger/OperatorRows.svelte';
  import OperatorState from '$lib/debugger/OperatorState.svelte';
  import { moveTo } from '$lib/timeline/traced-run';
  import Button from '$lib/ui/Button.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { formatNumber } from '$lib/ui/format';
  import Segmented from '$lib/ui/Segmented.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import OperatorAbout from './OperatorAbout.svelte';
  import PartNote from './PartNote.svelte';

  let { workspace, job, node }: { workspace: Workspace; job: JobState; node: PlanNode } = $props();

  const inspection = $derived(inspectionOf(workspace));
  const { operator } = $derived(node);
  const at = $derived(inspection.recordingAt(inspection.shownJob));
  const parts = $derived(partsEndingIn(inspection.parts, operator.id));
  const within = $derived(partOf(inspection.parts, operator));
  const runnable = $derived(parts.length === 0 && within ? [within] : parts);
  // Its place is one in the text that ran.
  const span = $derived(
    workspace.ranFiddle && !workspace.stale ? sqlOf(inspection.parts, operator) : undefined,
  );
  const holds = $derived(
    node.state !== 'stateless' || at?.recording.sizes(operator.id).some((size) => size > 0),
  );
  const panes = $derived([
    ...(at && holds ? [{ value: 'state', label: 'State' }] : []),
    ...(at
      ? [
          { value: 'table', label: 'Rows' },
          { value: 'changelog', label: 'Changes' },
        ]
      : []),
    { value: 'about', label: 'About' },
  ]);
  const pane = $derived(
    (panes.find(({ value }) => value === workspace.view.pane) ?? panes[0])?.value ?? 'about',
  );
</script>

<section aria-label="Chosen operator">
  <div class="heading">
    <strong>{node.title}</strong>
    {#if panes.length > 1}
      <Segmented
        label="What to show of it"
        size="sm"
        options={panes}
        value={pane}
        onchange={(value) => (workspace.view.pane = value)}
      />
    {/if}
    <span class="actions">
      {#each workspace.canRun ? runnable : [] as { name } (name)}
        <Button
          variant="ghost"
          size="sm"
          title="Run {name} alone, over the same input"
          onclick={() => inspection.runPart(name)}
        >
          Run <span class="part mono">{name}</span>
        </Button>
      {/each}
      {#if span}
        <Button
          variant="ghost"
          size="sm"
          icon={Code}
          label="Show its SQL"
          onclick={() => workspace.reveal(span)}
        />
      {/if}
    </span>
  </div>
  {#if !at || pane === 'about'}
    <OperatorAbout {workspace} {job} {node} />
  {:else if at.step >= at.recording.recordedSteps}
    {const { recordedSteps } = $derived(at.recording)}
    <EmptyState title="The recording ends at step {formatNumber(recordedSteps)}">
      <p>It had reached its limit. The run went on, and its result is whole.</p>
      {#if inspection.shownJob === inspection.trace?.job}
        <Button onclick={() => moveTo(workspace, recordedSteps)}>Go to that step</Button>
      {/if}
    </EmptyState>
  {:else}
    {#key operator}
      {#if pane === 'state'}
        <OperatorState {workspace} {node} {...at} />
      {:else}
        <PartNote {parts} />
        {#key pane}<OperatorRows {workspace} {operator} isTable={pane === 'table'} {...at} />{/key}
      {/if}
    {/key}
  {/if}
</section>

<style>
  section {
    display: flex;
    flex: 1 1 0;
    flex-direction: column;
    min-width: 0;
    min-height: var(--least-pane-height, 0);
  }

  .heading {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-1) var(--space-2);
    min-height: 2.375rem;
    padding: 0.375rem var(--space-2) 0.375rem var(--space-3);
    border-bottom: 1px solid var(--border);
  }

  strong {
    overflow-wrap: anywhere;
  }

  .actions {
    display: flex;
    flex-wrap: wrap;
    margin-left: auto;
  }

  .part {
    max-width: 16ch;
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>
