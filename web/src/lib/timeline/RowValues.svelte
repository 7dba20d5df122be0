<script lang="ts">
  import type { Cell, Column } from '@streamfiddle/core/tables';
  import { holdsTimestamps, shortenTimes, type Timeline } from '@streamfiddle/insight/timeline';
  import CellValue from '$lib/ui/CellValue.svelte';

  interface Props {
    values: readonly Cell[];
    columns: readonly Column[];
    timeline: Timeline;
    /** A column that is drawn elsewhere. */
    omit?: string | null | undefined;
    /** The row that this one replaces; cells that differ from it stand out. */
    before?: readonly Cell[] | undefined;
  }

  let { values, columns, timeline, omit = null, before }: Props = $props();

  /** Cutting a value this short would save nothing. */
  const SHORT_CHARACTERS = 4;

  const title = $derived(
    columns.map(({ name }, at) => `${name}: ${values[at] ?? 'NULL'}`).join('\n'),
  );

  function shown(value: Cell, column: Column | undefined): Cell {
    return value !== null && holdsTimestamps(column) ? shortenTimes(value, timeline.date) : value;
  }
</script>

<span class="values" {title}>
  {#each values as value, at (at)}
    {#if columns[at]?.name !== omit}
      <!-- With no time axis there is room for the columns' names. -->
      <span
        class={[
          'cell',
          {
            short: (value?.length ?? 0) <= SHORT_CHARACTERS,
            changed: before && before[at] !== value,
          },
        ]}
      >
        {#if !timeline.timed}<span class="name">{columns[at]?.name}</span>{/if}<CellValue
          value={shown(value, columns[at])}
        />
      </span>
    {/if}
  {/each}
</span>

<style>
  .values {
    display: flex;
    flex: 1;
    min-width: 0;
    overflow: hidden;
    font-family: var(--font-mono);
    font-size: var(--text-xs);
    white-space: nowrap;
  }

  /* The last value is usually the answer, so the others are cut short first. */
  .cell {
    min-width: 5ch;
    overflow: hidden;
    text-overflow: ellipsis;
  }

  .cell.short {
    flex: none;
    min-width: 0;
  }

  .cell:last-child {
    flex: none;
    min-width: 0;
    max-width: 70%;
  }

  .cell:only-child {
    max-width: 100%;
  }

  .cell + .cell::before {
    content: ',';
    margin-right: 0.375rem;
    color: var(--text-muted);
    font-weight: 400;
  }

  .name {
    margin-right: 0.375rem;
    color: var(--text-muted);
    font-family: var(--font-ui);
    font-weight: 400;
  }

  .changed {
    font-weight: 700;
  }

  /* A narrow timeline takes more lines instead of cutting values short. */
  @container timeline (width < 52rem) {
    .values {
      flex-basis: auto;
      flex-wrap: wrap;
      column-gap: 0.375rem;
      padding-block: 0.25rem;
      line-height: 1rem;
    }

    .values .cell {
      flex: none;
      min-width: 0;
      max-width: 100%;
    }

    /* A comma stays on the line of the value before it. */
    .values .cell::before {
      content: none;
    }

    .cell:not(:last-child)::after {
      content: ',';
      color: var(--text-muted);
      font-weight: 400;
    }
  }
</style>
