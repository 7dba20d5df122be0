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
    /** There is room only for the rows that differ. */
    brief: boolean;
  }

  let { label, columns, rows, unmatched, mark, brief }: Props = $props();

  const SHOWN_ROWS = 200;

  const differing = $derived(unmatched.filter(Boolean).length);
  // In a long result, the rows that differ would be out of sight.
  const onlyDiffering = $derived(brief || (rows.length > SHOWN_ROWS && differing > 0));
  const shown = $derived(
    rows
      .map((row, index) => ({ ...row, mark: unmatched[index] ? mark : null }))
      .filter((row) => !onlyDiffering || row.mark)
      .slice(0, SHOWN_ROWS),
  );
  const kinds = $derived(shown.flatMap(({ kind }) => kind ?? []));
  const summary = $derived.by(() => {
    const total = count(rows.length, 'row');
    const counted = differing > 0 || brief ? `${total}, ${differing || 'none'} only here` : total;
    if (shown.length === (onlyDiffering ? differing : rows.length)) return counted;
    return `${counted}; showing ${shown.length}${onlyDiffering ? ' of those' : ''}`;
  });
</script>

<p>
  <strong>{label}</strong>
  <span class="muted">
    {summary}
  </span>
</p>
{#if shown.length > 0 || !brief}<RowsTable
    {label}
    {columns}
    rows={shown.map(({ values }) => values)}
    kinds={kinds.length > 0 ? kinds : undefined}
    marks={shown.map((row) => row.mark)}
  />{/if}

<style>
  p {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--space-2);
    padding: var(--space-1) var(--space-3);
  }
</style>
