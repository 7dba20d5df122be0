<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { CHANGE_KINDS } from '@streamfiddle/table-data/cells';
  import type { DataEvents } from '$lib/debugger/data-events';
  import FateButton from '$lib/debugger/FateButton.svelte';
  import CellValue from '$lib/ui/CellValue.svelte';
  import KindBadge from '$lib/ui/KindBadge.svelte';
  import { cellProblem } from './grid-columns';
  import type { PeerCell } from './peer-cells';
  import type { SheetEditor } from './sheet-editor.svelte';

  interface Props {
    editor: SheetEditor;
    index: number;
    /** The element id that the active cell takes. */
    activeId: string;
    peers: PeerCell[];
    /** The edge at which dragged rows would land. */
    drop: 'above' | 'below' | null;
    /** What the run made of the table's rows, if it read them as they are now. */
    events: DataEvents | null;
  }

  let { editor, index, activeId, peers, drop, events }: Props = $props();

  const id = $derived(editor.rows[index]?.id);
  const cells = $derived(editor.rows[index]?.cells);
  const inRange = $derived(index >= editor.range.top && index <= editor.range.bottom);
</script>

<div
  role="row"
  class={['row', drop, { lit: events?.lit.has(index) }]}
  aria-rowindex={index + 2}
  data-row={index}
>
  <div role="rowheader" class={['number', { inRange, movable: cells && !editor.readOnly }]}>
    {#if cells}{index + 1}{:else}<Plus /><span class="sr-only">New row</span>{/if}
  </div>
  {#each editor.columns as column, at (at)}
    {const value = $derived(cells?.[column.position] ?? null)}
    {const problem = $derived(cells ? cellProblem(cells, column) : null)}
    {const selected = $derived(inRange && at >= editor.range.left && at <= editor.range.right)}
    {const active = $derived(editor.active.row === index && editor.active.column === at)}
    {const peer = $derived(peers.find((cell) => cell.row === id && cell.column === column.name))}
    {const kind = $derived(
      CHANGE_KINDS.find((each) => column.role?.role === '_kind' && each === value),
    )}
    <div
      role="gridcell"
      id={active ? activeId : undefined}
      class={['cell', { active, peer, numeric: column.numeric }]}
      style:--peer={peer?.color}
      aria-selected={selected}
      aria-invalid={problem === null ? undefined : true}
      title={problem ?? peer?.name}
      data-column={at}
    >
      {#if kind}
        <KindBadge {kind} />
      {:else if cells && (value !== null || !column.name.startsWith('_'))}
        <CellValue {value} />
      {/if}
    </div>
  {/each}
  {#if events?.has(index)}
    <div role="gridcell" class="fate">
      <FateButton {events} row={index} focusable={editor.active.row === index} />
    </div>
  {/if}
</div>

<style>
  .row {
    position: relative;
    display: grid;
    grid-template-columns: var(--columns) 1fr;
    height: var(--row-height);
    line-height: var(--row-height);
  }

  .row > div {
    padding: 0 var(--space-2);
    overflow: hidden;
    box-shadow: inset -1px -1px var(--border);
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .number {
    position: sticky;
    left: 0;
    z-index: 1;
    display: flex;
    align-items: center;
    justify-content: end;
    background: var(--bg-subtle);
    color: var(--text-muted);
    font-size: var(--text-xs);
  }

  .lit,
  .lit .fate {
    background: var(--trail-soft);
  }

  .row.lit > .number {
    box-shadow:
      inset 3px 0 var(--trail),
      inset -1px -1px var(--border);
  }

  .row > .fate {
    position: sticky;
    right: 0;
    display: flex;
    justify-self: start;
    min-width: max-content;
    margin-bottom: 1px;
    padding: 0;
    box-shadow: none;
  }

  .row:not(.lit) > .fate {
    background: var(--bg);
  }

  .movable {
    cursor: grab;
  }

  .inRange {
    background: var(--bg-active);
    color: var(--text);
  }

  .cell {
    position: relative;
    cursor: cell;
  }

  .numeric {
    text-align: end;
  }

  [aria-selected='true']:not(.active) {
    background: var(--accent-soft);
  }

  .cell[aria-invalid] {
    background: var(--danger-soft);
    color: var(--danger);
  }

  /* A marked corner, so that a bad cell does not differ by colour alone. */
  .cell[aria-invalid]::after {
    content: '';
    position: absolute;
    top: 0;
    right: 0;
    border: 0.25rem solid;
    border-bottom-color: transparent;
    border-left-color: transparent;
  }

  .peer {
    outline: 2px solid var(--peer);
    outline-offset: -2px;
  }

  .active {
    outline: 2px solid var(--active-outline);
    outline-offset: -2px;
  }

  :is(.above, .below)::after {
    content: '';
    position: absolute;
    inset: 0 0 auto;
    z-index: 1;
    border-top: 2px solid var(--accent-text);
  }

  .below::after {
    inset: auto 0 0;
  }
</style>
