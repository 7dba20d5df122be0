<script lang="ts">
  import type { Column } from '@streamfiddle/core/tables';
  import { count } from '$lib/ui/format';
  import RowsTable from '$lib/ui/RowsTable.svelte';
  import type { ComparedRow } from './differences';

  interface Props {
    label: string;
    columns: readonly Column[];
    rows: readonly ComparedRow[];
    unmatched: readonly boolean[];
    mark: 'added' | 'removed';
  }

  let { label, columns, rows, unmatched, mark }: Props = $props();

  const SHOWN_ROWS = 200;

  const differing = $derived(unmatched.filter(Boolean).length);
  // In a long result, the rows that differ would be out of sight.
  const onlyDiffering = $derived(rows.length > SHOWN_ROWS && differing > 0);
  const shown = $derived(
    rows
      .map((row, index) => ({ ...row, mark: unmatched[index] ? mark : null }))
      .filter((row) => !onlyDiffering || row.mark)
      .slice(0, SHOWN_ROWS),
  );
  const kinds = $derived(shown.flatMap(({ kind }) => kind ?? []));
</script>

<p>
  <strong>{label}</strong>
  <span class="muted">
    {count(rows.length, 'row')}{#if differing > 0}, {differing} only here{/if}{#if shown.length < rows.length};
      showing {shown.length}{onlyDiffering ? ' of those' : ''}{/if}
  </span>
</p>
<RowsTable
  {label}
  {columns}
  rows={shown.map(({ values }) => values)}
  kinds={kinds.length > 0 ? kinds : undefined}
  marks={shown.map((row) => row.mark)}
/>

<style>
  p {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--space-2);
    padding: var(--space-1) var(--space-3);
  }
</style>
