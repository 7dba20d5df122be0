<!-- The way that an input event took: to rows of the result, or to where it stopped. -->
<script lang="ts">
  import type { End, Stage } from '@streamfiddle/core/trace';
  import { describeValues } from '$lib/results/causes';
  import Callout from '$lib/ui/Callout.svelte';
  import { count } from '$lib/ui/format';
  import KindBadge from '$lib/ui/KindBadge.svelte';
  import Prose from '$lib/ui/Prose.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import EventLine from './EventLine.svelte';
  import { inspectionOf } from './inspection.svelte';
  import NamedValues from '$lib/ui/NamedValues.svelte';
  import { nameOperator } from './operator-names';
  import OperatorName from './OperatorName.svelte';
  import Reason from './Reason.svelte';
  import { REASONS } from './reasons';
  import ShortList from './ShortList.svelte';
  import type { EventFinding } from './trail';
  import TrailLine from './TrailLine.svelte';

  let { workspace, event }: { workspace: Workspace; event: EventFinding } = $props();

  /** A row can miss very many windows, each for the same reason. */
  const ENDS_PER_OPERATOR = 3;

  const inspection = $derived(inspectionOf(workspace));
  const { run, trace } = $derived(inspection);
  const { fate } = $derived(event);
  const own = $derived(inspection.traceOf(event.job));
  const step = $derived(own?.steps[event.step]);
  const columns = $derived(own?.inputs.find(({ table }) => table === step?.table)?.columns ?? []);
  const changelog = $derived(run?.results[trace?.result ?? -1]?.changelog ?? []);
  const stands = $derived(fate.standing.length > 0);
  const stages = $derived(
    fate.path
      .map((stage) => ({
        ...stage,
        name: nameOperator(run?.jobs[stage.job], stage.operator),
        ends: fate.ends.filter(
          ({ job, operator }) => job === stage.job && operator === stage.operator,
        ),
      }))
      .filter(({ name, ends }) => !name.plumbing || ends.length > 0),
  );

  function open({ job, operator, step: at }: Stage | End): void {
    inspection.inspect(job, operator, { step: at });
  }

  function followRow(change: number): void {
    const asOf = stands ? (trace?.steps.length ?? 1) - 1 : null;
    inspection.follow({ kind: 'row', operator: null, change, asOf });
  }
</script>

<div class="values">
  {#if step?.kind && step.kind !== '+I'}<KindBadge kind={step.kind} />{/if}
  <NamedValues {columns} values={step?.values ?? []} />
</div>
{#if !fate.exact}
  <Callout tone="warning">
    <strong>Not exact.</strong>
    <Prose text={fate.doubt ?? 'The recording does not show all of its way.'} />
  </Callout>
{/if}
<ol aria-label="Path">
  {#each stages as stage (`${stage.job}/${stage.operator}`)}
    {const [end] = $derived(stage.ends)}
    {const at = $derived(end ?? stage)}
    {const traced = $derived(stage.job === trace?.job)}
    <li class={end && REASONS[end.reason].gravity}>
      <button
        type="button"
        title="Open it in the plan{traced ? ', at this step' : ''}"
        onclick={() => open(at)}
      >
        <span class="name"><OperatorName name={stage.name} /></span>
        {#if end}<Reason reason={end.reason} />{/if}
        {#if traced}<span class="step">step {at.step + 1}</span>{/if}
      </button>
      {#each stage.ends.slice(0, ENDS_PER_OPERATOR) as { message, related, job }, index (index)}
        <p><Prose text={inspection.shorten(message)} /></p>
        {#if related.length > 0}
          <ShortList label="Events that this speaks of" items={related} first={3}>
            {#snippet line(other)}<EventLine {workspace} {job} step={other} />{/snippet}
          </ShortList>
        {/if}
      {/each}
      {#if stage.ends.length > ENDS_PER_OPERATOR}
        <p class="muted">And {stage.ends.length - ENDS_PER_OPERATOR} more like it.</p>
      {/if}
    </li>
  {/each}
</ol>
{#if fate.changes.length > 0}
  <div>
    <strong>
      {#if stands}
        It is in {count(fate.standing.length, 'row')} of the result
      {:else}
        It was in {count(fate.changes.length, 'change')}, but is in no row that is left
      {/if}
    </strong>
    <ShortList label="Its rows" items={stands ? fate.standing : fate.changes}>
      {#snippet line(change)}
        {const { kind, values } = $derived(
          changelog[change] ?? { kind: '+I' as const, values: [] },
        )}
        <TrailLine values={describeValues(values)} onclick={() => followRow(change)}>
          {#snippet name()}<KindBadge {kind} />{/snippet}
        </TrailLine>
      {/snippet}
    </ShortList>
  </div>
{/if}

<style>
  .values {
    display: flex;
    align-items: baseline;
    gap: var(--space-2);
  }

  .values > :global(span) {
    flex: none;
  }

  ol {
    margin: 0;
    padding: 0;
    list-style: none;
  }

  li {
    --dot: var(--trail);
    position: relative;
    padding-left: 1.125rem;
  }

  .lost {
    --dot: var(--danger);
  }

  .stopped {
    --dot: var(--warning);
  }

  .waiting {
    --dot: var(--text-muted);
  }

  li::before {
    content: '';
    position: absolute;
    z-index: 1;
    top: 0.5rem;
    left: 0;
    width: 0.5rem;
    height: 0.5rem;
    border-radius: 50%;
    background: var(--dot);
  }

  :is(.lost, .stopped, .waiting)::before {
    border-radius: 1px;
  }

  li:not(:last-child)::after {
    content: '';
    position: absolute;
    top: 0.75rem;
    left: calc(0.25rem - 1px);
    height: 100%;
    border-left: 2px solid color-mix(in srgb, var(--trail) 35%, transparent);
  }

  li > button {
    display: flex;
    align-items: center;
    gap: 0.375rem;
    width: calc(100% + 0.75rem);
    height: 1.5rem;
    margin-inline: -0.375rem;
    padding: 0 0.375rem;
    border: 0;
    border-radius: var(--radius);
    background: none;
    white-space: nowrap;
  }

  li > button:hover {
    background: var(--bg-hover);
  }

  .name {
    overflow: hidden;
    font-weight: 500;
    text-overflow: ellipsis;
  }

  .step {
    margin-left: auto;
    color: var(--accent-text);
    font-variant-numeric: tabular-nums;
  }

  li > p {
    padding-bottom: var(--space-1);
  }
</style>
