<script lang="ts">
  import type { Cell } from '@streamfiddle/core/tables';

  let { value }: { value: Cell | undefined } = $props();

  /** No column is wider than this, and laying out megabytes of hidden text is slow. */
  const SHOWN_CHARACTERS = 500;
</script>

{#if value === null || value === undefined}
  <span class="null">NULL</span>
{:else if value === ''}
  <span class="blank" title="Empty string"></span>
{:else}
  <!-- A row is one line high, so a line break shows as a sign. -->
  <span class="text">{value.slice(0, SHOWN_CHARACTERS).replace(/\r?\n/g, '↵')}</span>
{/if}

<style>
  .null {
    padding: 0 0.25rem;
    border: 1px dashed var(--border-strong);
    border-radius: 0.25rem;
    color: var(--text-muted);
    font-size: 0.85em;
    font-style: italic;
  }

  .blank::before {
    content: "''";
    color: var(--text-muted);
  }

  .text {
    white-space: pre;
  }
</style>
