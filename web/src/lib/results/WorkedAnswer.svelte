<script lang="ts">
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import type { ResultState } from '@streamfiddle/core/runs';
  import { workedAnswer } from '@streamfiddle/table-data/export';
  import { inputPreviews } from '$lib/data/input-preview';
  import SqlText from '$lib/lessons/SqlText.svelte';
  import Button from '$lib/ui/Button.svelte';
  import { count } from '$lib/ui/format';
  import RowsTable from '$lib/ui/RowsTable.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';

  interface Props {
    workspace: Workspace;
    /** As it was run. */
    fiddle: Fiddle;
    results: ResultState[];
  }

  let { workspace, fiddle, results }: Props = $props();

  const ROWS_SHOWN = 12;

  const passages = $derived(workedAnswer(fiddle, results));
  const inputs = $derived(inputPreviews(fiddle, ROWS_SHOWN));
  const firstOfQuery = $derived(passages.findIndex(({ panel }) => panel === 'query'));

  function open(result: number, resultTab: string): void {
    Object.assign(workspace.view, { result, resultTab });
  }
</script>

{#snippet answer(index: number, { sink, columns, table, changelog }: ResultState)}
  {const shown = $derived(Math.min(table.size, ROWS_SHOWN))}
  {const rows = $derived(Array.from({ length: shown }, (_, at) => table.rowAt(at)?.values ?? []))}
  {const text = $derived(rows.length === 1 && columns.length === 1 ? rows[0]?.[0] : null)}
  <figure>
    {#if text?.includes('\n')}
      <pre class="code-block">{text}</pre>
    {:else if rows.length > 0}
      <RowsTable label="Result {index + 1}" {columns} {rows} />
    {/if}
    <figcaption>
      {count(table.size, 'row')}{sink === null ? '' : ` in ${sink}`}
      {#if table.size > shown}
        <Button size="sm" variant="ghost" onclick={() => open(index, 'table')}>See all</Button>
      {/if}
      {#if changelog.length > table.size}
        <Button size="sm" variant="ghost" onclick={() => open(index, 'changelog')}>
          After {count(changelog.length, 'change')}
        </Button>
      {/if}
    </figcaption>
  </figure>
{/snippet}

<!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
<article aria-label="The script with its results" tabindex="0">
  {#each passages as passage, at (at)}
    {#if at === firstOfQuery}
      {#each inputs as { name, label, columns, rows } (name)}
        <figure>
          <RowsTable label="Input of {name}" {columns} {rows} />
          <figcaption>{label} in {name}</figcaption>
        </figure>
      {/each}
    {/if}
    <SqlText sql={passage.sql} />
    {#each passage.results as index (index)}
      {const result = $derived(results[index])}
      {#if result}{@render answer(index, result)}{/if}
    {/each}
  {/each}
</article>

<style>
  article {
    display: grid;
    flex: 1;
    grid-auto-rows: max-content;
    grid-template-columns: minmax(0, 60rem);
    gap: var(--space-3);
    min-height: 0;
    padding: var(--space-3) 0.875rem var(--space-5);
    overflow: auto;
  }

  article > :global(pre) {
    margin: 0;
  }

  figure {
    display: grid;
    grid-template-columns: minmax(0, max-content);
    margin: 0 0 var(--space-2) var(--space-3);
  }

  figcaption {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    min-height: 1.625rem;
    padding-left: var(--space-3);
    color: var(--text-muted);
    font-size: var(--text-xs);
  }
</style>
