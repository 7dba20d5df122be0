<script lang="ts">
  import Workflow from '@lucide/svelte/icons/workflow';
  import { readPlan } from '@streamfiddle/insight/plan';
  import { inspectionOf } from '$lib/debugger/inspection.svelte';
  import { sqlOf } from '$lib/debugger/operator-names';
  import NoRows from '$lib/results/NoRows.svelte';
  import NoRun from '$lib/results/NoRun.svelte';
  import { stepByKey } from '$lib/timeline/traced-run';
  import Callout from '$lib/ui/Callout.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { cardFacts } from './card-facts';
  import { drawnAs, isPlumbing } from './layout';
  import OperatorPane from './OperatorPane.svelte';
  import PlanGraph from './PlanGraph.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  /** From this width in pixels, the graph stands beside the operator that it describes. */
  const SIDE_BY_SIDE = 560;

  let width = $state(0);
  let pointed = $state<number | null>(null);

  const inspection = $derived(inspectionOf(workspace));
  const run = $derived(workspace.run?.state);
  const job = $derived(run?.jobs[inspection.shownJob]);
  // Derived one by one, so that new counters do not lay the graph out again.
  const operators = $derived(job?.operators);
  const mode = $derived(job?.mode ?? 'streaming');
  const plan = $derived(operators && readPlan(operators, mode));
  const nodes = $derived(plan?.filter((node) => !isPlumbing(node)) ?? []);
  const [wanted] = $derived(drawnAs(plan ?? [], workspace.view.operator ?? -1));
  const chosen = $derived(
    nodes.find(({ operator }) => operator.id === wanted) ??
      nodes.find(({ warning }) => warning) ??
      nodes.find(({ state }) => state === 'growing') ??
      nodes.find(({ state }) => state !== 'stateless') ??
      nodes[0],
  );
  const flow = $derived(width < SIDE_BY_SIDE ? 'across' : 'down');

  $effect(() => {
    const shown = inspection;
    const lit = nodes.find(({ operator }) => operator.id === pointed) ?? chosen;
    shown.litSql = (lit && sqlOf(shown.parts, lit.operator)) ?? null;
    return () => (shown.litSql = null);
  });
</script>

<svelte:window
  onkeydown={(event) => event.target === document.body && stepByKey(workspace, event)}
/>

{#if job && plan && chosen}
  {#each nodes as { warning, operator } (operator.id)}
    {#if warning}<Callout tone="warning" flush>{warning}</Callout>{/if}
  {/each}
  <div class={['plan grows', flow]} bind:offsetWidth={width}>
    {#if width > 0}
      <PlanGraph
        nodes={plan}
        {flow}
        factsOf={(node) => cardFacts(workspace, plan, node)}
        chosen={chosen.operator.id}
        choose={(id) => (workspace.view.operator = id)}
        point={(id) => (pointed = id)}
      />
      <OperatorPane {workspace} {job} node={chosen} />
    {/if}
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
    container: plan / inline-size;
    display: flex;
    flex: 1;
    min-height: 0;
  }

  .across {
    --least-pane-height: 20rem;
    flex-direction: column;
    overflow-y: auto;
  }
</style>
