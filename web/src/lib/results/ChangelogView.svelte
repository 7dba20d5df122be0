<script lang="ts">
  import type { ResultState } from '@streamfiddle/core/runs';
  import { readOutputs } from '@streamfiddle/insight/timeline';
  import type { GridRow } from './grid-row';
  import ResultGrid, { type GridOptions } from './ResultGrid.svelte';

  interface Props extends GridOptions {
    result: ResultState;
    /** Shows only this many changes. */
    length?: number;
  }

  let { result, length = Infinity, ...options }: Props = $props();

  const changelog = $derived(result.changelog);
  const steps = $derived(options.causes?.steps);
  const traced = $derived(
    steps ? readOutputs(changelog.slice(0, steps.at(-1)?.rowsAfter ?? 0), steps) : [],
  );

  /** The other half of an update. Without a trace, only neighbours are known to belong together. */
  function partnerOf(index: number): number | null {
    if (index < traced.length) return traced[index]?.partner ?? null;
    const isPair = (at: number): boolean =>
      changelog[at]?.kind === '-U' && changelog[at + 1]?.kind === '+U';
    if (isPair(index)) return index + 1;
    return isPair(index - 1) ? index - 1 : null;
  }

  function rowAt(index: number): GridRow | undefined {
    const change = changelog[index];
    const partner = partnerOf(index);
    const counterpart = partner === null ? undefined : changelog[partner]?.values;
    return (
      change && {
        ...change,
        id: index,
        change: index,
        counterpart,
        joinsNext: partner === index + 1,
      }
    );
  }
</script>

<ResultGrid
  label="Changelog"
  columns={result.columns}
  count={Math.min(length, changelog.length)}
  {rowAt}
  showsKinds
  {...options}
/>
