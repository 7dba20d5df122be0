<script lang="ts">
  import Mail from '@lucide/svelte/icons/mail';
  import Table2 from '@lucide/svelte/icons/table-2';
  import Upload from '@lucide/svelte/icons/upload';
  import type { TableMessages } from '@streamfiddle/core/fiddles';
  import { connectorTraits } from '@streamfiddle/core/tables';
  import { findName } from '@streamfiddle/table-data/cells';
  import { untrack } from 'svelte';
  import { dataEventsOf } from '$lib/debugger/data-marks';
  import { inspectionOf } from '$lib/debugger/inspection.svelte';
  import { declarationsOf } from '$lib/language/known-tables';
  import { learnTables } from '$lib/language/learn-tables.svelte';
  import MessagesDialog from '$lib/messages/MessagesDialog.svelte';
  import MessagesView from '$lib/messages/MessagesView.svelte';
  import { pasteMessages, saveMessages } from '$lib/messages/paste-messages';
  import { messagesOf } from '$lib/messages/pasting';
  import Button from '$lib/ui/Button.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import ImportDialog from './ImportDialog.svelte';
  import { tableNameFor, withStatement } from './importing';
  import SheetView from './SheetView.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const learning = learnTables(() => workspace);

  let filePicker: HTMLInputElement;
  let file = $state.raw<File | null>(null);
  let panel: HTMLElement;
  /** The table whose messages are being written. */
  let editing = $state<string | null>(null);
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
    const filled = Object.keys({ ...workspace.fiddle.data, ...workspace.fiddle.messages }).map(
      (name) => ({
        name,
        table: tables[findName(names, name)] ?? null,
        label: name,
      }),
    );
    const empty = tables.filter((table) => !filled.some((sheet) => sheet.table === table));
    return [
      ...filled,
      ...empty.map((table) => ({ name: table.name, table, label: `${table.name} (no data)` })),
    ];
  });
  const sheet = $derived(sheets.find(({ name }) => name === chosen) ?? sheets[0]);
  const messages = $derived(sheet && messagesOf(workspace.fiddle, sheet.name));
  const taken = $derived(
    [...workspace.tables, ...declarationsOf(workspace.fiddle)].map(({ name }) => name),
  );
  const target = $derived(sheet?.name ?? tableNameFor('events', taken));

  // Data that someone else adds to another table must not take this one off the screen.
  $effect(() => {
    if (sheet) chosen = sheet.name;
  });

  // A new trail brings one of its tables into view.
  const litTables = $derived(JSON.stringify([...inspectionOf(workspace).litRows.keys()]));
  $effect(() => {
    const lit = JSON.parse(litTables) as string[];
    untrack(() => {
      const holding = sheets.filter(({ name, table }) => lit.includes(table?.name ?? name));
      if (holding[0] && !holding.some(({ name }) => name === chosen)) chosen = holding[0].name;
    });
  });

  function litIn(name: string): string {
    const rows = litTables === '[]' ? 0 : (dataEventsOf(workspace, name)?.lit.size ?? 0);
    return rows > 0 ? ` · ${rows} on the trail` : '';
  }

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

  async function onsave(table: string, saved: TableMessages): Promise<boolean> {
    const name = sheets.find((each) => each.table?.name === table)?.name ?? table;
    const done = await saveMessages(workspace, name, saved);
    if (done) chosen = name;
    return done;
  }

  function onpastecapture(event: ClipboardEvent): void {
    const typing = (event.target as Element).closest(
      'input, textarea, dialog, .cm-editor, [contenteditable]',
    );
    if (editable && !typing && panel.offsetParent !== null) {
      pasteMessages(event, workspace, target, sheet?.table ?? null);
    }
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

<svelte:document {onpastecapture} />

{#snippet picker()}
  <select class="mono" aria-label="Table" bind:value={chosen}>
    {#each sheets as { name, label } (name)}<option value={name}>
        {label}{litIn(name)}
      </option>{/each}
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
  bind:this={panel}
  class={['data', { dragging }]}
  {ondragover}
  ondragleave={() => (dragging = false)}
  {ondrop}
>
  {#if sheet && messages}
    {#key sheet.name}
      <MessagesView
        {workspace}
        name={sheet.name}
        {messages}
        undeclared={!sheet.table && !learning.pending && workspace.problem?.panel !== 'schema'}
        {picker}
        onedit={() => (editing = target)}
      />
    {/key}
  {:else if sheet}
    {#key sheet.name}
      <SheetView
        {workspace}
        name={sheet.name}
        table={sheet.table}
        tablesKnown={!learning.pending}
        {picker}
        {importButton}
        onmessages={() => (editing = target)}
      />
    {/key}
  {:else if learning.pending}
    <EmptyState busy title="Reading the schema">
      {#if learning.trouble}<p>{learning.trouble}</p>{/if}
    </EmptyState>
  {:else}
    <EmptyState icon={Table2} title="No tables yet">
      <p>
        Declare a table in the schema, paste messages from a topic, or drop a CSV, TSV or JSON Lines
        file here.
      </p>
      {#if editable}<div class="ways">
          <Button icon={Mail} onclick={() => (editing = target)}>
            Paste messages
          </Button>{@render importButton('md')}
        </div>{/if}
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
{#if editing !== null}
  <MessagesDialog {workspace} table={editing} {onsave} onclose={() => (editing = null)} />
{/if}
{#if file}
  {#key file}
    <ImportDialog
      {file}
      {tables}
      {learning}
      {taken}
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

  .ways {
    display: flex;
    gap: var(--space-2);
  }

  select {
    min-height: 1.625rem;
    margin-right: auto;
    padding-block: 0;
    text-overflow: ellipsis;
  }
</style>
