<script lang="ts">
  import { createTableSql, eventTimeColumns, readCsv } from '@streamfiddle/table-data/cells';
  import type { ImportedTable, ImportOptions } from '@streamfiddle/table-data/imports';
  import type { Table } from '@streamfiddle/core/tables';
  import { untrack } from 'svelte';
  import { messageOf } from '$lib/api/client';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { count } from '$lib/ui/format';
  import RowsTable from '$lib/ui/RowsTable.svelte';
  import { fitCsv, requestImport, tableNameFor, textColumns, unknownColumns } from './importing';

  interface Props {
    file: File;
    tables: Table[];
    /** The table on show, which takes the file if its columns fit. */
    current: string | undefined;
    /** `declaration` is the CREATE TABLE of a new table. */
    onimport: (table: string, csv: string, declaration: string | null) => void;
    onclose: () => void;
  }

  let { file, tables, current, onimport, onclose }: Props = $props();

  const PREVIEW_ROWS = 5;
  const PREVIEW_CHARACTERS = 50_000;
  const CHOICES = {
    dates: { 'day-first': 'Day first', 'month-first': 'Month first' },
    decimal: { point: 'Decimal point', comma: 'Decimal comma' },
  };

  let imported = $state.raw<ImportedTable | null>(null);
  let failure = $state<string | null>(null);
  let reading = $state(true);
  let choices = $state.raw<ImportOptions>({});
  /** The name of the table that takes the rows; empty for a new one. */
  let into = $state('');
  let name = $state(
    untrack(() =>
      tableNameFor(
        file.name,
        tables.map((table) => table.name),
      ),
    ),
  );
  let eventTime = $state<string | null>(null);

  const target = $derived(tables.find((table) => table.name === into));
  const options = $derived(JSON.stringify({ ...choices, text: textColumns(target) }));
  const preview = $derived(readCsv(imported?.csv.slice(0, PREVIEW_CHARACTERS) ?? ''));
  const leftOut = $derived(target ? unknownColumns(preview.header, target) : []);
  const times = $derived(eventTimeColumns(imported?.columns ?? []));
  const declaration = $derived(
    createTableSql(
      name.trim(),
      imported?.columns ?? [],
      times.find((each) => each === eventTime),
    ),
  );
  const obstacle = $derived.by(() => {
    if (target) {
      return leftOut.length < preview.header.length ? null : `${into} has none of these columns.`;
    }
    if (name.trim() === '') return 'The table needs a name.';
    return tables.some((table) => table.name === name.trim())
      ? 'A table already has this name.'
      : null;
  });

  $effect(() => {
    const request = new AbortController();
    reading = true;
    requestImport(file, JSON.parse(options) as ImportOptions, request.signal).then(
      receive,
      (error: unknown) => {
        if (!request.signal.aborted) failure = messageOf(error);
      },
    );
    return () => request.abort();
  });

  function receive(answer: ImportedTable): void {
    const first = imported === null;
    [imported, failure, reading] = [answer, null, false];
    if (!first) return;
    const fitting = tables.filter((table) => unknownColumns(preview.header, table).length === 0);
    const named = tables.find((table) => table.name === tableNameFor(file.name, []));
    into = (named ?? fitting.find((table) => table.name === current) ?? fitting[0])?.name ?? '';
  }

  function finish(): void {
    if (!imported) return;
    if (target) onimport(target.name, fitCsv(imported.csv, target), null);
    else onimport(name.trim(), imported.csv, declaration);
    onclose();
  }
</script>

<Dialog open wide title="Import {file.name}" {onclose}>
  {#if failure !== null}
    <Callout tone="danger">{failure}</Callout>
  {:else if !imported}
    <EmptyState busy title="Reading the file" />
  {:else}
    <div class="preview">
      <RowsTable
        label="First rows"
        columns={preview.header.map(
          (each) => imported?.columns.find((column) => column.name === each) ?? { name: each },
        )}
        rows={preview.rows.slice(0, PREVIEW_ROWS)}
      />
    </div>
    {#each imported.notices as { message, option }, index (index)}
      <Callout tone={option ? 'warning' : 'info'}>
        {message}
        {#snippet actions()}
          {#if option}
            {#each Object.entries(CHOICES[option]) as [value, label] (value)}
              <Button size="sm" onclick={() => (choices = { ...choices, [option]: value })}>
                {label}
              </Button>
            {/each}
          {/if}
        {/snippet}
      </Callout>
    {/each}
    <div class="fields">
      <label class="field">
        Into
        <select bind:value={into}>
          <option value="">A new table</option>
          {#each tables as table (table.name)}<option value={table.name}>
              {table.name}
            </option>{/each}
        </select>
      </label>
      {#if !target}
        <label class="field">
          Name <input class="mono" spellcheck="false" bind:value={name} />
        </label>
        {#if times.length > 0}
          <label class="field">
            Event time
            <select bind:value={eventTime}>
              <option value={null}>None</option>
              {#each times as time (time)}<option value={time}>{time}</option>{/each}
            </select>
          </label>
        {/if}
      {/if}
    </div>
    {#if obstacle !== null}
      <Callout tone="warning">{obstacle}</Callout>
    {:else if !target}
      <pre role="region" aria-label="Added to the schema">{declaration}</pre>
    {:else if leftOut.length > 0}
      <Callout tone="warning">
        Left out, since {into} has no such columns: {leftOut.join(', ')}.
      </Callout>
    {:else}
      <p class="muted">These rows take the place of any data that {into} has.</p>
    {/if}
  {/if}
  {#snippet footer()}
    <Button onclick={onclose}>Cancel</Button>
    <Button variant="primary" disabled={reading || obstacle !== null} onclick={finish}>
      Import{imported && failure === null ? ` ${count(imported.rowCount, 'row')}` : ''}
    </Button>
  {/snippet}
</Dialog>

<style>
  .preview {
    flex: none;
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius);
  }

  .preview :global(table) {
    min-width: 100%;
  }

  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(13rem, 1fr));
    gap: var(--space-3);
  }

  pre {
    flex: none;
    margin: 0;
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--bg-subtle);
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
