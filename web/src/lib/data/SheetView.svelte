<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import Mail from '@lucide/svelte/icons/mail';
  import Plus from '@lucide/svelte/icons/plus';
  import Snowflake from '@lucide/svelte/icons/snowflake';
  import Trash2 from '@lucide/svelte/icons/trash-2';
  import { CONTROL_COLUMNS, type ControlColumn } from '@streamfiddle/table-data/cells';
  import type { Table } from '@streamfiddle/core/tables';
  import { onMount, tick, untrack, type Snippet } from 'svelte';
  import { dataEventsOf } from '$lib/debugger/data-marks';
  import { saveRows } from '$lib/export/save-rows';
  import { attempt } from '$lib/ui/attempt';
  import Button from '$lib/ui/Button.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import Menu, { type MenuAction, type MenuItem } from '$lib/ui/Menu.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import DataGrid from './DataGrid.svelte';
  import EntryDialog from './EntryDialog.svelte';
  import { freezeRows, isGenerator } from './freeze';
  import { shareCell, watchPeerCells, type PeerCell } from './peer-cells';
  import { SheetEditor } from './sheet-editor.svelte';
  import SheetMessages from './SheetMessages.svelte';
  import SheetStatus from './SheetStatus.svelte';

  interface Props {
    workspace: Workspace;
    /** Fixed for the life of the view. */
    name: string;
    table: Table | null;
    /** Flink has answered for the script as it is now. */
    tablesKnown: boolean;
    picker: Snippet;
    importButton: Snippet<[size: 'sm' | 'md']>;
    onmessages: () => void;
  }

  let { workspace, name, table, tablesKnown, picker, importButton, onmessages }: Props = $props();

  const CONTROLS: Record<ControlColumn, string> = {
    _kind: 'Change kinds: +I, -U, +U and -D',
    _partition: 'Partitions, each with its own watermark',
    _order: 'Arrival order across tables',
    _wait: 'Waits between rows, for periodic watermarks or a manual clock',
  };

  const editor = untrack(() => new SheetEditor(workspace, name));
  let grid = $state<DataGrid>();
  let peers = $state.raw<PeerCell[]>([]);
  let freezing = $state(false);

  /** Each check brings new objects for the same table, which must not recheck every cell. */
  const tableText = $derived(JSON.stringify(table));
  const generates = $derived(table !== null && table.connector !== null);
  const freezeLabel = $derived(generates ? 'Freeze generated rows' : 'Fill with sample rows');
  const selected = $derived(editor.selectedRows.length);

  $effect.pre(() => {
    editor.table = JSON.parse(tableText) as Table | null;
  });
  $effect(() => editor.watch());
  onMount(() => editor.resume());
  $effect(() => {
    const { awareness } = workspace;
    if (!awareness) return;
    const stop = watchPeerCells(
      awareness,
      (cells) => (peers = cells.filter((cell) => cell.table === name)),
    );
    return () => {
      stop();
      shareCell(awareness, null);
    };
  });
  $effect(() => {
    const { awareness } = workspace;
    const row = editor.readOnly ? undefined : editor.rows[editor.active.row]?.id;
    const column = editor.columns[editor.active.column]?.name ?? '';
    const cell = row === undefined ? null : { table: name, row, column };
    if (awareness) untrack(() => shareCell(awareness, cell));
  });

  /** Hands the keyboard back to the grid after a button. */
  async function act(action?: () => void): Promise<void> {
    action?.();
    await tick();
    grid?.focus();
  }

  async function replace(csv: string | null, did: string, toast: string): Promise<void> {
    if (await workspace.amend({ data: { [name]: csv } }, { did, toast })) {
      await act(() => editor.select({ row: 0, column: 0 }));
    }
  }

  async function freeze(): Promise<void> {
    if (!table) return;
    freezing = true;
    const frozen = freezeRows(workspace.fiddle, table);
    await attempt(
      frozen.then((csv) =>
        replace(csv, `froze the rows of ${name}`, `${name} now reads these rows.`),
      ),
    );
    freezing = false;
  }

  function save(): void {
    const columns = (editor.data?.header ?? []).map((each) => ({ name: each, type: 'STRING' }));
    const rows = editor.rows.map(({ cells }) => cells);
    saveRows(name, 'csv', { columns, rows });
  }

  function controlItem(control: ControlColumn): MenuAction {
    const shown = editor.columns.find(({ role }) => role?.role === control);
    const toggle = (): void => {
      if (shown) editor.renameColumn(shown, null);
      else editor.added = [...editor.added, control];
    };
    return {
      label: `${shown ? 'Remove' : 'Add'} ${control}`,
      detail: CONTROLS[control],
      onselect: () => act(toggle),
    };
  }

  const items = $derived.by((): MenuItem[] => {
    const saving = { label: 'Download as CSV', onselect: save };
    if (editor.readOnly) return [saving];
    return [
      ...CONTROL_COLUMNS.map(controlItem),
      'separator',
      saving,
      { label: 'Paste messages…', onselect: onmessages },
      { label: freezeLabel, disabled: !table || freezing, onselect: freeze },
      {
        label: 'Empty the bad cells',
        disabled: editor.problems.length === 0,
        onselect: () => act(() => editor.emptyBadCells()),
      },
      {
        label: 'Remove all data',
        onselect: () => replace(null, `removed the data of ${name}`, `${name} has no data now.`),
      },
    ];
  });
</script>

<div class="tools">
  {@render picker()}
  {#if editor.data && !editor.readOnly}
    {const { top, bottom } = $derived(editor.range)}
    <Button
      size="sm"
      variant="ghost"
      icon={Plus}
      label="Add a row below"
      onclick={() => act(() => editor.insertRow())}
    />
    <Button
      size="sm"
      variant="ghost"
      icon={ArrowUp}
      label="Move up"
      disabled={selected === 0 || top === 0}
      onclick={() => act(() => editor.moveRows(top - 1))}
    />
    <Button
      size="sm"
      variant="ghost"
      icon={ArrowDown}
      label="Move down"
      disabled={bottom + 1 >= editor.rows.length}
      onclick={() => act(() => editor.moveRows(top + 1))}
    />
    <Button
      size="sm"
      variant="ghost"
      icon={Trash2}
      label="Delete the selected rows"
      disabled={selected === 0}
      onclick={() => act(() => editor.deleteRows())}
    />
    {@render importButton('sm')}
  {/if}
  {#if editor.data}<Menu label="More" icon={Ellipsis} iconOnly size="sm" align="end" {items} />{/if}
</div>
{#if editor.data}
  <SheetMessages {workspace} {editor} {tablesKnown} onacted={act} />
  <DataGrid bind:this={grid} {editor} {peers} events={dataEventsOf(workspace, name)} />
  <SheetStatus {editor} onacted={act} />
  <EntryDialog entry={editor.entry} onsettled={act} />
{:else}
  <EmptyState busy={freezing} title="{name} has no data">
    <p>
      {#if table && isGenerator(table)}
        It generates new rows in each run. Give it data, and it reads that instead.
      {:else if generates}
        Without data or an INSERT, a stand-in makes up its rows.
      {:else}
        It holds only what the script inserts.
      {/if}
    </p>
    {#if !editor.readOnly}
      <div class="ways">
        <Button icon={Plus} onclick={() => act(() => editor.begin())}>Type or paste rows</Button>
        <Button icon={Mail} onclick={onmessages}>Paste messages</Button>
        <Button icon={Snowflake} disabled={freezing} onclick={freeze}>{freezeLabel}</Button>
        {@render importButton('md')}
      </div>
    {/if}
  </EmptyState>
{/if}

<style>
  .tools {
    display: flex;
    flex: none;
    align-items: center;
    gap: 0.125rem;
    padding: var(--space-1) var(--space-2);
    border-bottom: 1px solid var(--border);
  }

  .ways {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: var(--space-2);
  }
</style>
