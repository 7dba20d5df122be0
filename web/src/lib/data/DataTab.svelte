<script lang="ts">
  import Table2 from '@lucide/svelte/icons/table-2';
  import Upload from '@lucide/svelte/icons/upload';
  import { connectorTraits } from '@streamfiddle/core/tables';
  import { findName } from '@streamfiddle/table-data/cells';
  import { untrack } from 'svelte';
  import { declarationsOf } from '$lib/language/known-tables';
  import { learnTables } from '$lib/language/learn-tables.svelte';
  import Button from '$lib/ui/Button.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import ImportDialog from './ImportDialog.svelte';
  import { withStatement } from './importing';
  import SheetView from './SheetView.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const learning = learnTables(() => workspace);

  let filePicker: HTMLInputElement;
  let file = $state.raw<File | null>(null);
  let dragging = $state(false);
  let chosen = $state<string | null>(untrack(() => workspace.problem?.cell?.table ?? null));

  const editable = $derived(workspace.canEdit('schema'));
  const tables = $derived(
    workspace.tables.filter(
      ({ kind, connector }) => kind === 'table' && connectorTraits(connector).storage !== 'nowhere',
    ),
  );
  /** Tables with data come first. Data whose table is not declared is listed too. */
  const sheets = $derived.by(() => {
    const names = tables.map(({ name }) => name);
    const filled = Object.keys(workspace.fiddle.data).map((name) => ({
      name,
      table: tables[findName(names, name)] ?? null,
      label: name,
    }));
    const empty = tables.filter((table) => !filled.some((sheet) => sheet.table === table));
    return [
      ...filled,
      ...empty.map((table) => ({ name: table.name, table, label: `${table.name} (no data)` })),
    ];
  });
  const sheet = $derived(sheets.find(({ name }) => name === chosen) ?? sheets[0]);

  // Data that someone else adds to another table must not take this one off the screen.
  $effect(() => {
    if (sheet) chosen = sheet.name;
  });

  async function onimport(
    table: string,
    csv: string,
    declaration: string | null,
  ): Promise<boolean> {
    const name = sheets.find((each) => each.table?.name === table)?.name ?? table;
    const fate = declaration === null ? 'now reads' : 'is declared in the schema, and reads';
    const done = await workspace.amend(
      ({ schema }) => ({
        data: { [name]: csv },
        ...(declaration !== null && { schema: withStatement(schema, declaration) }),
      }),
      { did: `imported rows into ${name}`, toast: `${name} ${fate} these rows.` },
    );
    if (done) chosen = name;
    return done;
  }

  function ondragover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    // Or the browser would leave the page to show the file.
    event.preventDefault();
    dragging = editable;
  }

  function ondrop(event: DragEvent): void {
    event.preventDefault();
    dragging = false;
    if (editable) file = event.dataTransfer?.files[0] ?? null;
  }
</script>

{#snippet picker()}
  <select class="mono" aria-label="Table" bind:value={chosen}>
    {#each sheets as { name, label } (name)}<option value={name}>{label}</option>{/each}
  </select>
{/snippet}

{#snippet importButton(size: 'sm' | 'md')}
  <Button
    {size}
    variant={size === 'sm' ? 'ghost' : 'default'}
    icon={Upload}
    onclick={() => filePicker.click()}
  >
    Import
  </Button>
{/snippet}

<div
  role="none"
  class={['data', { dragging }]}
  {ondragover}
  ondragleave={() => (dragging = false)}
  {ondrop}
>
  {#if sheet}
    {#key sheet.name}
      <SheetView
        {workspace}
        name={sheet.name}
        table={sheet.table}
        tablesKnown={!learning.pending}
        {picker}
        {importButton}
      />
    {/key}
  {:else if learning.pending}
    <EmptyState busy title="Reading the schema">
      {#if learning.trouble}<p>{learning.trouble}</p>{/if}
    </EmptyState>
  {:else}
    <EmptyState icon={Table2} title="No tables yet">
      <p>Declare a table in the schema, or drop a CSV, TSV or JSON Lines file here.</p>
      {#if editable}<div>{@render importButton('md')}</div>{/if}
    </EmptyState>
  {/if}
  <input
    type="file"
    hidden
    accept=".csv,.tsv,.tab,.txt,.jsonl,.ndjson,.json"
    bind:this={filePicker}
    onchange={() => {
      file = filePicker.files?.[0] ?? null;
      filePicker.value = '';
    }}
  />
</div>
{#if file}
  {#key file}
    <ImportDialog
      {file}
      {tables}
      {learning}
      taken={[...workspace.tables, ...declarationsOf(workspace.fiddle)].map(({ name }) => name)}
      current={sheet?.table?.name}
      {onimport}
      onclose={() => (file = null)}
    />
  {/key}
{/if}

<style>
  .data {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }

  .dragging::after {
    content: 'Drop the file to import it';
    position: absolute;
    inset: var(--space-2);
    z-index: 4;
    display: grid;
    place-content: center;
    border: 2px dashed var(--accent-text);
    border-radius: var(--radius-lg);
    background: var(--accent-soft);
    color: var(--accent-text);
    font-weight: 600;
    pointer-events: none;
  }

  select {
    min-height: 1.625rem;
    margin-right: auto;
    padding-block: 0;
    text-overflow: ellipsis;
  }
</style>
