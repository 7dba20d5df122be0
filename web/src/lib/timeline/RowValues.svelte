<script lang="ts">
  import type { Cell, Column } from '@streamfiddle/core/tables';
  import { shortenTimes } from '@streamfiddle/core/timeline';
  import CellValue from '$lib/ui/CellValue.svelte';

  interface Props {
    values: readonly Cell[];
    columns: readonly Column[];
    /** The date that timestamps leave out. */
    date: string;
    /** A column that is drawn elsewhere. */
    omit?: string | null | undefined;
    /** The row that this one replaces; cells that differ from it stand out. */
    before?: readonly Cell[] | undefined;
  }

  let { values, columns, date, omit = null, before }: Props = $props();

  const title = $derived(
    columns.map(({ name }, at) => `${name}: ${values[at] ?? 'NULL'}`).join('\n'),
  );

  function shown(value: Cell, column: Column | undefined): Cell {
    return value !== null && column?.type.startsWith('TIMESTAMP')
      ? shortenTimes(value, date)
      : value;
  }
</script>

<span class="values" {title}>
  {#each values as value, at (at)}
    {#if columns[at]?.name !== omit}
      <span class={['cell', { changed: before && before[at] !== value }]}>
        <CellValue value={shown(value, columns[at])} />
      </span>
    {/if}
  {/each}
</span>

<style>
  .values {
    min-width: 0;
    overflow: hidden;
    font-family: var(--font-mono);
    font-size: var(--text-xs);
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .cell + .cell {
    margin-left: 0.625rem;
  }

  .changed {
    font-weight: 700;
  }
</style>
