<script lang="ts">
  import type { Cell, Column } from '@streamfiddle/core/tables';
  import CellValue from './CellValue.svelte';

  interface Props {
    columns: readonly Column[];
    values: readonly Cell[];
    /** A long value wraps, and is not cut short. */
    whole?: boolean;
  }

  let { columns, values, whole = false }: Props = $props();
</script>

<dl class={{ whole }}>
  {#each columns as { name }, at (at)}
    <div>
      <dt>{name}</dt>
      <dd class="mono"><CellValue value={values[at]} /></dd>
    </div>
  {/each}
</dl>

<style>
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--space-3);
    min-width: 0;
    margin: 0;
  }

  div {
    display: flex;
    gap: 0.375rem;
    max-width: 100%;
    white-space: nowrap;
  }

  dt {
    color: var(--text-muted);
  }

  dd {
    margin: 0;
    overflow: hidden;
    text-overflow: ellipsis;
  }

  .whole dd {
    font-size: inherit;
  }

  .whole dd,
  .whole dd :global(*) {
    white-space: pre-wrap;
  }
</style>
