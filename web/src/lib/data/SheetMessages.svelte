<script lang="ts">
  import { createTableSql, quoted } from '@streamfiddle/table-data/cells';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Menu from '$lib/ui/Menu.svelte';
  import { attempt } from '$lib/ui/attempt';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { findConversion } from './conversion';
  import { requestImport, withStatement } from './importing';
  import type { SheetEditor } from './sheet-editor.svelte';

  interface Props {
    workspace: Workspace;
    editor: SheetEditor;
    tablesKnown: boolean;
    onacted: () => void;
  }

  let { workspace, editor, tablesKnown, onacted }: Props = $props();

  const unknown = $derived(editor.columns.find(({ role }) => role?.role === 'unknown'));
  const unfilled = $derived(
    editor.columns.filter(({ role, position }) => role?.role === 'value' && position === -1),
  );
  const ragged = $derived(
    editor.rows.findIndex(({ cells }) => cells.length > (editor.data?.header.length ?? 0)),
  );
  /** Only once Flink has read the whole script is it sure that the table is missing. */
  const undeclared = $derived(
    !editor.table && tablesKnown && workspace.problem?.panel !== 'schema',
  );
  const conversion = $derived(
    editor.readOnly ? null : findConversion(editor.columns, editor.rows, editor.problems),
  );

  async function declare(): Promise<void> {
    const { columns } = await requestImport(new Blob([workspace.fiddle.data[editor.name] ?? '']));
    const statement = createTableSql(editor.name, columns);
    await workspace.amend(({ schema }) => ({ schema: withStatement(schema, statement) }), {
      did: `declared ${editor.name}`,
    });
  }
</script>

{#if editor.data?.problem}
  {const { row, cause } = $derived(editor.data.problem)}
  <Callout flush tone="danger">{row === 0 ? 'In the header' : `In row ${row}`}, {cause}.</Callout>
{:else if ragged !== -1}
  <Callout flush tone="danger">
    Row {ragged + 1} has more cells than there are columns. Delete it and enter it again.
  </Callout>
{:else if unknown}
  {const column = $derived(unknown)}
  <Callout flush tone="warning">
    <code>{editor.name}</code> has no column for the data in <code>{column.name}</code>.
    {#snippet actions()}
      {#if !editor.readOnly}
        {#if unfilled.length > 0}
          <Menu
            size="sm"
            variant="default"
            label="Move it to"
            items={unfilled.map(({ name }) => ({
              label: name,
              onselect: () => editor.renameColumn(column, name),
            }))}
          />
        {/if}
        <Button size="sm" onclick={() => editor.renameColumn(column, null)}>Remove it</Button>
      {/if}
    {/snippet}
  </Callout>
{:else if conversion}
  {const { column, from, to } = $derived(conversion)}
  <Callout flush tone="warning">
    <code>{column.name}</code> is {column.type}, and has cells like {quoted(from)},
    {to === null ? 'which can be read in two ways' : `which would be ${to}`}.
    {#snippet actions()}
      <Button
        size="sm"
        onclick={() => {
          editor.convert(column);
          onacted();
        }}
      >
        Convert the column
      </Button>
    {/snippet}
  </Callout>
{:else if undeclared}
  <Callout flush tone="warning">
    No table is named <code>{editor.name}</code>, so nothing reads these rows.
    {#snippet actions()}
      {#if !editor.readOnly}
        <Button size="sm" onclick={() => attempt(declare())}>Declare it</Button>
      {/if}
    {/snippet}
  </Callout>
{/if}
