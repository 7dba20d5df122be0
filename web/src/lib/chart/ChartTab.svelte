<script module lang="ts">
  import { viewChoices } from '$lib/results/view-choices.svelte';
  import type { ChartChoice } from './series';

  const choicesOf = viewChoices<{ picked: { shape: string; choice: ChartChoice } | null }>({
    picked: null,
  });
</script>

<script lang="ts">
  import ChartLine from '@lucide/svelte/icons/chart-line';
  import type { Column } from '@streamfiddle/core/tables';
  import NoRows from '$lib/results/NoRows.svelte';
  import { tableAsOf } from '$lib/results/table-as-of';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { count } from '$lib/ui/format';
  import Segmented from '$lib/ui/Segmented.svelte';
  import ViewOptions from '$lib/ui/ViewOptions.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import Plot from './Plot.svelte';
  import { chartData, isNumber, suggestChart } from './series';

  let { workspace }: { workspace: Workspace } = $props();

  const KINDS = [
    { value: 'line', label: 'Line' },
    { value: 'bars', label: 'Bars' },
  ] as const;

  const chosen = $derived(choicesOf(workspace));
  const picked = $derived(chosen.picked);
  const result = $derived(workspace.result);
  const columns = $derived(result?.columns ?? []);
  // A choice outlives a run, for as long as the columns stay the same.
  const shape = $derived(JSON.stringify(columns));
  const choice = $derived(picked?.shape === shape ? picked.choice : suggestChart(columns));
  const rows = $derived.by(() => {
    if (!result) return [];
    const length = workspace.changelogLength;
    const changes =
      choice?.x === null
        ? result.changelog.slice(0, length).filter(({ kind }) => kind.startsWith('+'))
        : tableAsOf(result, length).rows();
    return changes.map(({ values }) => values);
  });
  const data = $derived(choice && chartData(columns, rows, choice));

  function pick(change: Partial<ChartChoice>): void {
    if (choice) chosen.picked = { shape, choice: { ...choice, ...change } };
  }
</script>

{#snippet column(
  label: string,
  field: 'x' | 'y' | 'split',
  none: string | null,
  fits: (column: Column) => boolean,
)}
  <label>
    {label}
    <select
      value={String(choice?.[field] ?? '')}
      onchange={({ currentTarget: { value } }) =>
        pick({ [field]: value === '' ? null : Number(value) })}
    >
      {#if none}<option value="">{none}</option>{/if}
      {#each columns as each, index (index)}
        {#if fits(each)}<option value={String(index)}>{each.name}</option>{/if}
      {/each}
    </select>
  </label>
{/snippet}

{#if result && !choice}
  <EmptyState icon={ChartLine} title="There is no number to chart">
    Select a numeric column, such as a count or a sum.
  </EmptyState>
{:else if choice && data && rows.length > 0}
  <ViewOptions>
    <Segmented
      label="Kind of chart"
      size="sm"
      options={KINDS}
      value={choice.kind}
      onchange={(kind) => pick({ kind })}
    />
    {@render column('Show', 'y', null, isNumber)}
    {@render column('over', 'x', 'each change', () => true)}
    {@render column('split by', 'split', 'nothing', () => true)}
    {#if data.leftOut > 0}
      <span
        class="muted"
        title="A chart shows the latest rows, six series at most, and one row for each x of a series."
      >
        {count(data.leftOut, 'row')} not shown
      </span>
    {/if}
  </ViewOptions>
  <Plot
    {data}
    kind={choice.kind}
    label="Chart of {columns[choice.y]?.name} with {count(data.xs.length, 'point')}"
  />
{:else if workspace.run}
  <NoRows {workspace} run={workspace.run.state} />
{/if}
