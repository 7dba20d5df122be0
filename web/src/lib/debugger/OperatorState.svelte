<!-- What an operator holds after a step, what that step changed, and its size over the run. -->
<script lang="ts">
  import { formatEventTime } from '@streamfiddle/core/trace';
  import type { PlanNode } from '@streamfiddle/insight/plan';
  import type { Recording } from '@streamfiddle/insight/probes';
  import { shortenTimes } from '@streamfiddle/insight/timeline';
  import { moveTo } from '$lib/timeline/traced-run';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import { count } from '$lib/ui/format';
  import Prose from '$lib/ui/Prose.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { inspectionOf } from './inspection.svelte';
  import SizeCurve from './SizeCurve.svelte';
  import { describeChanges, stateLines, type StateLine } from './state-lines';
  import StateTable from './StateTable.svelte';

  interface Props {
    workspace: Workspace;
    node: PlanNode;
    recording: Recording;
    step: number;
  }

  let { workspace, node, recording, step }: Props = $props();

  /** A state that never has more rows than this is read at a glance. */
  const SEARCHED_FROM = 15;

  let search = $state('');

  const inspection = $derived(inspectionOf(workspace));
  const { shownJob, trail } = $derived(inspection);
  const traced = $derived(shownJob === inspection.trace?.job);
  const { id } = $derived(node.operator);
  const held = $derived(recording.state(id, step));
  const sizes = $derived(recording.sizes(id));
  const peak = $derived(sizes.reduce((most, size) => Math.max(most, size), 0));
  const changes = $derived(describeChanges(held));
  // A side of a join that is empty is worth seeing; a section of timers that is empty is not.
  const tables = $derived(
    stateLines(held, search).filter(
      ({ section, lines }) => lines.length > 0 || (section.side !== undefined && section.counted),
    ),
  );
  const steps = $derived(inspection.traceOf(shownJob)?.steps ?? []);
  const now = $derived(steps[step]?.now);
  const firstDay = $derived(formatEventTime(steps[0]?.now ?? 0).slice(0, 10));
  const date = $derived(inspection.timeline?.date ?? '');

  function move(position: number): void {
    if (traced) moveTo(workspace, position);
  }

  function pick({ entry, mark }: StateLine): void {
    const asOf = mark === 'removed' || mark === 'expired' ? Math.max(0, step - 1) : step;
    inspection.follow({ kind: 'entry', operator: id, entry: entry.id, asOf });
  }
</script>

<div class="summary">
  <SizeCurve {sizes} position={step + 1} onmove={move} />
  <p>
    <strong>Holds {count(held.rows, 'row')}</strong>
    {#if changes}<span class="muted">· this step: {changes}</span>{/if}
    {#if now !== undefined}
      <span class="muted">· clock {shortenTimes(formatEventTime(now), firstDay)}</span>
    {/if}
  </p>
  {#if Math.max(peak, held.entries.length) > SEARCHED_FROM || search !== ''}
    <input type="search" aria-label="Find in the state" placeholder="Find" bind:value={search} />
  {/if}
</div>
{#if held.unreadable}<Callout tone="warning" flush><Prose text={held.unreadable} /></Callout>{/if}
<!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
<div class="sections" role="group" aria-label="Its state" tabindex="0">
  {#each tables as table (table.section)}
    <StateTable
      {...table}
      {date}
      {now}
      picked={trail?.kind === 'entry' && trail.operator === id ? trail.entry : null}
      pick={traced && table.section.counted ? pick : undefined}
    />
  {/each}
  {#if search.trim() !== '' && tables.every(({ lines }) => lines.length === 0)}
    <p class="note">Nothing that it holds at this step has “{search.trim()}”.</p>
  {:else if held.rows === 0 && peak > 0 && traced && changes === ''}
    <p class="note">
      <Button size="sm" onclick={() => move(sizes.indexOf(peak) + 1)}>
        Go to step {sizes.indexOf(peak) + 1}, where it holds {count(peak, 'row')}
      </Button>
    </p>
  {/if}
  <p class="note">{node.sentence}</p>
</div>

<style>
  .summary {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-3);
    min-height: 2.25rem;
    padding: var(--space-1) var(--space-3);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
  }

  .summary p {
    flex: 1;
    line-height: 1.2;
  }

  input {
    width: 7rem;
    min-height: 1.625rem;
    padding-block: 0;
  }

  .sections {
    position: relative;
    display: flex;
    flex: 1 1 0;
    flex-wrap: wrap;
    align-content: start;
    gap: var(--space-3) var(--space-4);
    min-height: 0;
    padding: 0 var(--space-3) var(--space-3);
    overflow: auto;
    outline-offset: -2px;
  }

  .note {
    flex-basis: 100%;
    color: var(--text-muted);
    font-size: var(--text-xs);
  }
</style>
