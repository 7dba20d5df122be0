<script lang="ts">
  import { createTableSql, eventTimeColumns, readCsv } from '@streamfiddle/table-data/cells';
  import type { ImportedTable, ImportOptions } from '@streamfiddle/table-data/imports';
  import type { Table } from '@streamfiddle/core/tables';
  import { fitHeader, fitToTable, optionsForTable } from '@streamfiddle/table-data/reading';
  import { messageOf } from '$lib/api/client';
  import type { TableLearning } from '$lib/language/learn-tables.svelte';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { count } from '$lib/ui/format';
  import RowsTable from '$lib/ui/RowsTable.svelte';
  import { requestImport, tableNameFor } from './importing';
  import ImportNotices from './ImportNotices.svelte';

  interface Props {
    file: File;
    tables: Table[];
    learning: TableLearning;
    /** Every name that the script declares, also in a statement that Flink refuses. */
    taken: string[];
    /** The table on show, which takes the file if its columns fit. */
    current: string | undefined;
    /** `declaration` is the CREATE TABLE of a new table. Tells whether it was done. */
    onimport: (table: string, csv: string, declaration: string | null) => Promise<boolean>;
    onclose: () => void;
  }

  let { file, tables, learning, taken, current, onimport, onclose }: Props = $props();

  const PREVIEW_ROWS = 5;
  const PREVIEW_CHARACTERS = 50_000;

  let imported = $state.raw<ImportedTable | null>(null);
  let failure = $state<string | null>(null);
  let reading = $state(true);
  let choices = $state.raw<ImportOptions>({});
  /** The name of the table that takes the rows; empty for a new one, null until tables are known. */
  let into = $state<string | null>(null);
  let name = $state('');
  let eventTime = $state<string | null>(null);

  const target = $derived(tables.find((table) => table.name === into));
  const options = $derived(JSON.stringify({ ...choices, ...(target && optionsForTable(target)) }));
  const preview = $derived(readCsv(imported?.csv.slice(0, PREVIEW_CHARACTERS) ?? '', PREVIEW_ROWS));
  const fit = $derived(target && fitHeader(preview.header, target));
  const unanswered = $derived(imported?.notices.some(({ option }) => option) ?? false);
  const times = $derived(eventTimeColumns(imported?.columns ?? []));
  const declaration = $derived(
    createTableSql(
      name.trim(),
      imported?.columns ?? [],
      times.find((each) => each === eventTime),
    ),
  );
  const obstacle = $derived.by(() => {
    if (fit) return fit.names.some(Boolean) ? null : `${into ?? ''} has none of these columns.`;
    if (name.trim() === '') return 'The table needs a name.';
    return taken.includes(name.trim()) ? 'A table already has this name.' : null;
  });

  $effect(() => {
    const request = new AbortController();
    reading = true;
    requestImport(file, JSON.parse(options) as ImportOptions, request.signal).then(
      (answer) => ([imported, failure, reading] = [answer, null, false]),
      (error: unknown) => {
        if (!request.signal.aborted) failure = messageOf(error);
      },
    );
    return () => request.abort();
  });

  $effect(() => {
    if (into !== null || !imported || learning.pending) return;
    const fitting = tables.filter((table) => fitHeader(preview.header, table).unknown.length === 0);
    const named = tables.find((table) => table.name === tableNameFor(file.name, []));
    into = (named ?? fitting.find((table) => table.name === current) ?? fitting[0])?.name ?? '';
    name = tableNameFor(file.name, taken);
  });

  async function finish(): Promise<void> {
    if (!imported) return;
    const done = target
      ? onimport(target.name, fitToTable(imported.csv, target).csv, null)
      : onimport(name.trim(), imported.csv, declaration);
    if (await done) onclose();
  }
</script>

<Dialog open wide title="Import {file.name}" {onclose}>
  {#if failure !== null}
    <Callout tone="danger">{failure}</Callout>
  {:else if !imported}
    <EmptyState busy title="Reading the file" />
  {:else if into === null}
    <EmptyState busy title="Reading the schema">
      {#if learning.trouble}<p>{learning.trouble}</p>{/if}
    </EmptyState>
  {:else}
    <div class="preview">
      <RowsTable
        label="First rows"
        columns={preview.header.map(
          (each) => imported?.columns.find((column) => column.name === each) ?? { name: each },
        )}
        rows={preview.rows}
      />
    </div>
    <ImportNotices notices={imported.notices} typesFixed={target !== undefined} bind:choices />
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
    {:else if !fit}
      <pre role="region" aria-label="Added to the schema">{declaration}</pre>
    {:else}
      {#if fit.unknown.length > 0}
        <Callout tone="warning">
          Left out, since {into} has no such columns: {fit.unknown.join(', ')}.
        </Callout>
      {/if}
      {#if fit.missing.length > 0}
        <Callout tone="warning">Not in the file, and so NULL: {fit.missing.join(', ')}.</Callout>
      {/if}
      <p class="muted">These rows take the place of any data that {into} has.</p>
    {/if}
  {/if}
  {#snippet footer()}
    {#if unanswered}<p class="muted waits">Answer the question above first.</p>{/if}
    <Button onclick={onclose}>Cancel</Button>
    <Button
      variant="primary"
      disabled={reading || unanswered || into === null || obstacle !== null}
      onclick={finish}
    >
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

  .waits {
    flex: 1 1 16rem;
    align-self: center;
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
