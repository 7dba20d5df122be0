<script lang="ts">
  import Workflow from '@lucide/svelte/icons/workflow';
  import { readPlan } from '@streamfiddle/insight/plan';
  import { selectedPart } from '@streamfiddle/sql';
  import NoRows from '$lib/results/NoRows.svelte';
  import NoRun from '$lib/results/NoRun.svelte';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import KindBadge from '$lib/ui/KindBadge.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import FlinkExplain from './FlinkExplain.svelte';
  import { isPlumbing } from './layout';
  import PlanGraph from './PlanGraph.svelte';
  import StateBadge from './StateBadge.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  let clicked = $state<number | null>(null);

  const run = $derived(workspace.run?.state);
  const jobIndex = $derived(
    run?.jobs.findIndex(({ results }) => results.includes(workspace.resultIndex)) ?? -1,
  );
  const job = $derived(run?.jobs[jobIndex]);
  // Derived one by one, so that new counters do not lay the graph out again.
  const operators = $derived(job?.operators);
  const mode = $derived(job?.mode ?? 'streaming');
  const plan = $derived(operators && readPlan(operators, mode));
  const nodes = $derived(plan?.filter((node) => !isPlumbing(node)) ?? []);
  const chosen = $derived(
    nodes.find(({ operator }) => operator.id === clicked) ??
      nodes.find(({ warning }) => warning) ??
      nodes.find(({ state }) => state === 'growing') ??
      nodes.find(({ state }) => state !== 'stateless') ??
      nodes[0],
  );
  // Its place is one in the text that ran.
  const span = $derived(
    workspace.ranFiddle && !workspace.stale ? chosen?.operator.span : undefined,
  );
  const fiddle = $derived(workspace.ranFiddle && selectedPart(workspace.ranFiddle, run?.selection));
  const counters = $derived.by(() => {
    const { step } = workspace.view;
    if (step === null || run?.trace?.job !== jobIndex) return job?.progress?.operators ?? [];
    return run.trace.steps[step - 1]?.operators ?? [];
  });
</script>

{#if job && plan && chosen}
  <div class="plan">
    {#each nodes as { warning, operator } (operator.id)}
      {#if warning}<Callout tone="warning" flush>{warning}</Callout>{/if}
    {/each}
    <PlanGraph
      nodes={plan}
      {counters}
      chosen={chosen.operator.id}
      choose={(id) => (clicked = id)}
    />
    <div class="notes">
      <section aria-label="Chosen operator">
        <p class="heading">
          <strong>{chosen.title}</strong>
          <StateBadge state={chosen.state} />
          {#if chosen.kinds && chosen.kinds.length > 0}
            <span class="kinds muted">
              can emit {#each chosen.kinds as kind (kind)}<KindBadge {kind} />{/each}
            </span>
          {/if}
          {#if span}
            <Button variant="ghost" size="sm" onclick={() => workspace.reveal(span)}>
              Show its SQL
            </Button>
          {/if}
        </p>
        <p>{chosen.sentence}</p>
        <p class="description mono muted">{chosen.operator.description}</p>
      </section>
      {#key operators}
        <FlinkExplain {job} {fiddle} traced={run?.trace?.job === jobIndex} />
      {/key}
    </div>
  </div>
{:else if run?.ended && workspace.result}
  <EmptyState icon={Workflow} title="This statement has no plan">
    Flink answered it without starting a job.
  </EmptyState>
{:else if run}
  <NoRows {workspace} {run} />
{:else}
  <NoRun {workspace} />
{/if}

<style>
  .plan {
    flex: 1;
    min-height: 0;
    overflow: auto;
  }

  .notes {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-3);
    padding: var(--space-3) var(--space-4);
  }

  .heading,
  .kinds {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: var(--space-1);
  }

  .heading {
    column-gap: var(--space-3);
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
