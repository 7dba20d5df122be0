<script lang="ts">
  import type { ResultState } from '@streamfiddle/core/runs';
  import type { GridRow } from './grid-row';
  import ResultGrid, { type GridOptions } from './ResultGrid.svelte';
  import { otherHalf } from './update-pairs';

  interface Props extends GridOptions {
    result: ResultState;
    /** Shows only this many changes. */
    length?: number;
  }

  let { result, length = Infinity, ...options }: Props = $props();

  function rowAt(index: number): GridRow | undefined {
    const change = result.changelog[index];
    const other = otherHalf(result.changelog, index);
    const counterpart = other === null ? undefined : result.changelog[other]?.values;
    return (
      change && { ...change, id: index, change: index, counterpart, joinsNext: other === index + 1 }
    );
  }
</script>

<ResultGrid
  label="Changelog"
  columns={result.columns}
  count={Math.min(length, result.changelog.length)}
  {rowAt}
  showsKinds
  {...options}
/>
