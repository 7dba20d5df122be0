<!-- What an operator has emitted up to a step: as a table, or change by change. -->
<script lang="ts">
  import type { Operator } from '@streamfiddle/core/trace';
  import type { Recording } from '@streamfiddle/insight/probes';
  import type { Causes } from '$lib/results/causes';
  import type { GridRow } from '$lib/results/grid-row';
  import ResultGrid from '$lib/results/ResultGrid.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { inspectionOf } from './inspection.svelte';

  interface Props {
    workspace: Workspace;
    operator: Operator;
    recording: Recording;
    step: number;
    isTable: boolean;
  }

  let { workspace, operator, recording, step, isTable }: Props = $props();

  const inspection = $derived(inspectionOf(workspace));
  const { id } = $derived(operator);
  const changelog = $derived(recording.changelog(id, step));
  const table = $derived(isTable ? recording.table(id, step) : null);
  const causes = $derived.by((): Causes | undefined => {
    if (inspection.shownJob !== inspection.trace?.job) return undefined;
    const stepOf = (change: number): number | null => changelog[change]?.step ?? null;
    return { ...inspection.causesIn(id, isTable), stepOf };
  });

  function changeAt(index: number): GridRow | undefined {
    const change = changelog[index];
    const joins = (at: number): boolean =>
      changelog[at]?.kind === '-U' && changelog[at + 1]?.kind === '+U';
    const other = joins(index) ? index + 1 : joins(index - 1) ? index - 1 : -1;
    const counterpart = changelog[other]?.values;
    return change && { ...change, id: index, change: index, counterpart, joinsNext: joins(index) };
  }
</script>

<ResultGrid
  label={isTable ? 'Its table' : 'Its changelog'}
  columns={operator.columns}
  count={(table ?? changelog).length}
  rowAt={(index) => (table ? table[index] : changeAt(index))}
  showsKinds={!isTable}
  follow={workspace.view.step !== null}
  {causes}
>
  {#snippet empty()}
    <EmptyState
      title={changelog.length > 0 ? 'Every row was taken back' : 'No rows by this step'}
    />
  {/snippet}
</ResultGrid>
