<script lang="ts">
  import type { ComparedRow } from '@streamfiddle/teaching/exercises';
  import { differingChoices, type Fiddle } from '@streamfiddle/core/fiddles';
  import Callout from '$lib/ui/Callout.svelte';
  import Prose from '$lib/ui/Prose.svelte';
  import RowsTable from '$lib/ui/RowsTable.svelte';
  import Spinner from '$lib/ui/Spinner.svelte';
  import type { Checker } from './checker.svelte';

  interface Props {
    checker: Checker;
    /** As the exercise gives it. */
    original: Fiddle | null;
    /** As the learner has it now. */
    fiddle: Fiddle | undefined;
  }

  let { checker, original, fiddle }: Props = $props();

  const ROWS_SHOWN = 50;
  const verdict = $derived(checker.verdict);
  const setupChanged = $derived(
    original &&
      fiddle &&
      (original.mode !== fiddle.mode ||
        original.keepOpen !== fiddle.keepOpen ||
        differingChoices(original, fiddle).length > 0 ||
        Object.entries(original.data).some(([table, csv]) => fiddle.data[table] !== csv)),
  );
</script>

{#snippet difference(title: string, names: string[], all: ComparedRow[])}
  {const rows = $derived(all.slice(0, ROWS_SHOWN))}
  {const kinds = $derived(rows.flatMap((row) => ('kind' in row ? [row.kind] : [])))}
  {#if rows.length > 0}
    <div class="rows">
      <h3>{title}{all.length > ROWS_SHOWN ? ` (the first ${ROWS_SHOWN})` : ''}</h3>
      <RowsTable
        label={title}
        columns={names.map((name) => ({ name }))}
        rows={rows.map((row) => ('kind' in row ? row.values : row))}
        kinds={kinds.length > 0 ? kinds : undefined}
      />
    </div>
  {/if}
{/snippet}

<div class="verdict" role="status" aria-label="Verdict">
  {#if checker.busy}
    <p class="waiting muted">
      <Spinner />
      {checker.place === null ? 'Checking…' : `Number ${checker.place} in the queue…`}
    </p>
  {:else if checker.failure}
    <Callout tone="warning" flush>Not checked. {checker.failure}</Callout>
  {:else if verdict}
    <Callout tone={verdict.passed ? 'success' : verdict.error ? 'danger' : 'warning'} flush>
      <strong>{verdict.passed ? 'Passed.' : 'Not yet.'}</strong>
      {verdict.message}
      {#if verdict.error?.hint}<Prose text={verdict.error.hint} />{/if}
      {#if setupChanged && !verdict.passed}
        A check uses the exercise's own data and switches, not your changes to them.
      {/if}
      {#if fiddle && checker.isStale(fiddle)}<em>You have edited since.</em>{/if}
    </Callout>
    <div class="differences">
      {@render difference('Missing', verdict.expectedColumns, verdict.missing)}
      {@render difference('Should not be there', verdict.actualColumns, verdict.unexpected)}
    </div>
  {/if}
</div>

<style>
  .verdict {
    flex: none;
    max-height: 50%;
    overflow-y: auto;
    background: var(--bg);
    overflow-wrap: anywhere;
  }

  .verdict:has(> :global(*)) {
    border-top: 1px solid var(--border);
  }

  .waiting {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-4);
  }

  .differences {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    column-gap: var(--space-5);
    padding-inline: var(--space-4);
  }

  .rows {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-1);
    max-width: 100%;
    margin-block: var(--space-2) var(--space-3);
  }

  h3 {
    color: var(--text-muted);
    font-size: var(--text-xs);
  }
</style>
