<script lang="ts">
  import type { ResultState } from '@streamfiddle/core/runs';
  import type { Cell } from '@streamfiddle/core/tables';
  import { FollowedRun } from '$lib/runs/followed-run.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import { count } from '$lib/ui/format';
  import RowsTable from '$lib/ui/RowsTable.svelte';
  import { markRows, type MarkedRow } from './differences';

  /** One version, or an earlier and a later one. */
  let { sides }: { sides: { name: string; runId: string | null }[] } = $props();

  const SHOWN_ROWS = 200;

  let runs = $state.raw<{ name: string; run: FollowedRun }[]>([]);

  $effect(() => {
    const watched = sides.flatMap(({ name, runId }) =>
      runId === null ? [] : [{ name, run: FollowedRun.watch(runId) }],
    );
    runs = watched;
    return () => watched.forEach(({ run }) => run.close());
  });

  const rowsOf = ({ table }: ResultState): Cell[][] => table.rows().map(({ values }) => values);
  const shapeOf = ({ columns }: ResultState): string => JSON.stringify(columns.map((c) => c.name));

  interface Shown {
    title: string;
    result: ResultState;
    rows: MarkedRow[];
    compared: boolean;
  }

  /** Results with the same columns are shown as one table with marks; any others one by one. */
  const shown = $derived.by((): Shown[] => {
    const [before = [], after = []] = runs.map(({ run }) => run.state.results);
    const paired = (index: number): boolean => {
      const [a, b] = [before[index], after[index]];
      return a !== undefined && b !== undefined && shapeOf(a) === shapeOf(b);
    };
    return runs.flatMap(({ name, run }, side) =>
      run.state.results.flatMap((result, index): Shown[] => {
        const title =
          result.sink ?? (run.state.results.length > 1 ? `Result ${index + 1}` : 'Result');
        const rows = rowsOf(result);
        if (!paired(index)) {
          const named = sides.length > 1 ? `${title}, ${name}` : title;
          return [
            {
              title: named,
              result,
              rows: rows.map((values) => ({ values, mark: null })),
              compared: false,
            },
          ];
        }
        const earlier = side === 1 ? before[index] : undefined;
        return earlier
          ? [{ title, result, rows: markRows(rowsOf(earlier), rows), compared: true }]
          : [];
      }),
    );
  });

  function summary({ rows, compared }: Shown): string {
    const marked = (wanted: string): number => rows.filter(({ mark }) => mark === wanted).length;
    const all = count(rows.length, 'row');
    const [gone, added] = [marked('removed'), marked('added')];
    const difference = gone + added === 0 ? `the same ${all}` : `${gone} gone, ${added} new`;
    const amount = compared ? difference : all;
    return rows.length > SHOWN_ROWS ? `${amount}; the first ${SHOWN_ROWS} rows are shown` : amount;
  }
</script>

{#each runs as { name, run } (name)}
  {const problem = $derived(run.lost ?? run.state.error?.message)}
  {#if problem}
    <Callout tone="warning">{sides.length > 1 ? `In ${name}: ` : ''}{problem}</Callout>
  {/if}
{/each}
{#each shown as entry, index (index)}
  {const rows = $derived(entry.rows.slice(0, SHOWN_ROWS))}
  <p><strong>{entry.title}</strong> <span class="muted">{summary(entry)}</span></p>
  <div>
    <RowsTable
      label={entry.title}
      columns={entry.result.columns}
      rows={rows.map(({ values }) => values)}
      marks={entry.compared ? rows.map(({ mark }) => mark) : undefined}
    />
  </div>
{/each}
