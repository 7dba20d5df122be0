<script lang="ts">
  import type { ResultState } from '@streamfiddle/core/runs';
  import ResultGrid, { type GridOptions } from './ResultGrid.svelte';
  import { tableAsOf } from './table-as-of';

  interface Props extends GridOptions {
    result: ResultState;
    /** Shows the table as it was after this many changes. */
    length?: number;
  }

  let { result, length = Infinity, ...options }: Props = $props();

  // The table changes in place, so it is wrapped anew for each new result.
  const rows = $derived.by(() => {
    const table = tableAsOf(result, length);
    return { length: table.size, at: (index: number) => table.rowAt(index) };
  });
  /** EXPLAIN and SHOW CREATE answer with one cell that holds a whole text. */
  const text = $derived.by(() => {
    const only = rows.length === 1 && result.columns.length === 1 ? rows.at(0)?.values[0] : null;
    return only?.includes('\n') ? only : null;
  });
</script>

{#if text}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
  <pre role="group" aria-label={result.columns[0]?.name} tabindex="0">{text}</pre>
{:else}
  <ResultGrid
    label="Table"
    columns={result.columns}
    count={rows.length}
    rowAt={rows.at}
    {...options}
  />
{/if}

<style>
  pre {
    flex: 1;
    min-height: 0;
    margin: 0;
    padding: var(--space-3) 0.875rem;
    overflow: auto;
  }
</style>
