<script lang="ts">
  import type { Cell, Column } from '@streamfiddle/core/tables';
  import CellValue from '$lib/ui/CellValue.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';

  /** One row with its values whole, however long they are. */
  let { columns, values, onclose }: { columns: Column[]; values: Cell[]; onclose: () => void } =
    $props();
</script>

<Dialog open wide title="Row" {onclose}>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
  <dl class="mono" tabindex="0">
    {#each columns as { name, type }, index (index)}
      {const value = $derived(values[index])}
      <dt><strong>{name}</strong> <span class="muted">{type}</span></dt>
      <dd>
        {#if value}{value}{:else}<CellValue {value} />{/if}
      </dd>
    {/each}
  </dl>
</Dialog>

<style>
  dl {
    margin: 0;
    outline: none;
    overflow-wrap: anywhere;
  }

  dt {
    font-size: var(--text-xs);
  }

  dd {
    margin: var(--space-1) 0 var(--space-3);
    padding: 0.375rem var(--space-3);
    border-radius: var(--radius);
    background: var(--bg-subtle);
    white-space: pre-wrap;
  }
</style>
