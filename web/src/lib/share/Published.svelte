<script lang="ts">
  import type { RunState } from '@streamfiddle/core/runs';
  import type { Publication } from '@streamfiddle/sql/secrets';
  import { writeRecord } from '@streamfiddle/table-data/cells';
  import { count } from '$lib/ui/format';
  import PublishedSql from './PublishedSql.svelte';

  let { published, run }: { published: Publication; run: RunState | null } = $props();

  const PANELS = [
    { panel: 'schema', label: 'Schema' },
    { panel: 'query', label: 'Query' },
  ] as const;
  const SHOWN_LINES = 100;
  const SHOWN_NAMES = 6;

  const { fiddle, leftOut } = $derived(published);
  const linesOf = (text: string): string[] => text.trimEnd().split(/\r\n?|\n/);

  function head(lines: string[]): string {
    const more = lines.length - SHOWN_LINES;
    return [
      ...lines.slice(0, SHOWN_LINES),
      ...(more > 0 ? [`… ${count(more, 'more line')}`] : []),
    ].join('\n');
  }

  const sent = $derived(
    (run?.trace?.steps ?? []).flatMap(({ sent, table, values }) =>
      sent && values ? [`${table ?? ''}: ${writeRecord(values)}`] : [],
    ),
  );
  const changes = $derived(
    (run?.results ?? [])
      .flatMap(({ changelog }) => changelog.slice(0, SHOWN_LINES))
      .slice(0, SHOWN_LINES),
  );
  const changeCount = $derived(
    (run?.results ?? []).reduce((sum, { changelog }) => sum + changelog.length, 0),
  );
  const unit = $derived(changes.every(({ kind }) => kind === '+I') ? 'row' : 'change');
  const output = $derived(
    [
      ...changes.map(
        ({ kind, values }) => `${kind} ${values.map((value) => value ?? 'NULL').join(', ')}`,
      ),
      ...(changeCount > changes.length
        ? [`… ${count(changeCount - changes.length, `more ${unit}`)}`]
        : []),
      ...(run?.error ? [run.error.message] : []),
    ].join('\n'),
  );
</script>

{#snippet part(label: string, amount: string, text: string, open: boolean)}
  <details {open}>
    <summary>{label} <span class="muted">{amount}</span></summary>
    <PublishedSql label="Published: {label}" {text} />
  </details>
{/snippet}

<section aria-label="What the link shows">
  {#each PANELS as { panel, label } (panel)}
    {#if fiddle[panel].trim()}
      {@render part(label, count(linesOf(fiddle[panel]).length, 'line'), fiddle[panel], true)}
    {/if}
  {/each}
  {#each Object.entries(fiddle.data) as [table, csv] (table)}
    {const lines = $derived(linesOf(csv))}
    {@render part(`Data of ${table}`, count(lines.length - 1, 'row'), head(lines), false)}
  {/each}
  {#each Object.entries(fiddle.messages ?? {}) as [table, text] (table)}
    {const lines = $derived(linesOf(text))}
    {@render part(`Messages of ${table}`, count(lines.length, 'line'), head(lines), true)}
  {/each}
  {#if sent.length > 0}
    {@render part('Sent into the run', count(sent.length, 'event'), head(sent), true)}
  {/if}
  {#if run}
    {const amount = $derived(count(changeCount, unit) + (run.error ? ' and an error' : ''))}
    {@render part(
      (run.part ?? run.selection) ? `Output of ${run.part ?? 'a selection'}` : 'Output',
      amount,
      output || 'No rows.',
      false,
    )}
  {/if}
  {#if leftOut.length > 0}
    <p class="muted">
      Left out, as the script declares no such table: the data of
      <span class="mono">{leftOut.slice(0, SHOWN_NAMES).join(', ')}</span>{leftOut.length >
      SHOWN_NAMES
        ? ` and ${leftOut.length - SHOWN_NAMES} more`
        : ''}.
    </p>
  {/if}
</section>

<style>
  section {
    overflow-wrap: anywhere;
  }

  summary {
    padding: 0.125rem 0;
    font-weight: 500;
    cursor: pointer;
  }

  summary span {
    margin-left: var(--space-1);
    font-weight: 400;
  }

  p {
    margin-top: var(--space-2);
  }
</style>
