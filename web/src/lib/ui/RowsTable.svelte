<script lang="ts">
  import type { Cell, ChangeKind } from '@streamfiddle/core/tables';
  import CellValue from './CellValue.svelte';
  import { isNumeric } from './column-type';
  import KindBadge from './KindBadge.svelte';

  interface Props {
    label: string;
    columns: readonly { name: string; type?: string }[];
    /** All are drawn: for a whole result, use TableView. */
    rows: readonly (readonly Cell[])[];
    kinds?: readonly ChangeKind[] | undefined;
    marks?: readonly ('added' | 'removed' | null)[] | undefined;
  }

  let { label, columns, rows, kinds, marks }: Props = $props();

  const numeric = $derived(
    columns.map(({ type, ...rest }) => type !== undefined && isNumeric({ ...rest, type })),
  );

  const SIGNS = { added: '+', removed: '−' };
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
<div role="group" aria-label={label} tabindex="0">
  <table aria-label={label}>
    <thead>
      <tr>
        {#if marks}<th class="narrow"><span class="sr-only">Difference</span></th>{/if}
        {#if kinds}<th class="narrow"><span class="sr-only">Change</span></th>{/if}
        {#each columns as column, index (index)}
          <th class={{ numeric: numeric[index] }} title={column.type}>{column.name}</th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each rows as row, index (index)}
        {const mark = $derived(marks?.[index])}
        {const kind = $derived(kinds?.[index])}
        <tr class={mark}>
          {#if marks}<td class="narrow">{mark ? SIGNS[mark] : ''}</td>{/if}
          {#if kinds}<td class="narrow">
              {#if kind}<KindBadge {kind} />{/if}
            </td>{/if}
          {#each row as value, column (column)}
            <td class={{ numeric: numeric[column] }}><CellValue {value} /></td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  div {
    position: relative;
    max-width: 100%;
    min-height: 0;
    overflow: auto;
  }

  table {
    border-spacing: 0;
    font-family: var(--font-mono);
  }

  th,
  td {
    height: 1.75rem;
    padding: 0 var(--space-3);
    border-bottom: 1px solid var(--border);
    text-align: start;
    white-space: nowrap;
  }

  th {
    position: sticky;
    top: 0;
    background: var(--bg-subtle);
    font-weight: 600;
  }

  .numeric {
    text-align: end;
  }

  .narrow {
    width: 0;
    padding-right: 0;
  }

  .added {
    background: var(--success-soft);
  }

  .removed {
    background: var(--danger-soft);
  }
</style>
