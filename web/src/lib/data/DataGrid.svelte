<script lang="ts">
  import { DEFAULT_LIMITS } from '@streamfiddle/core/limits';
  import { untrack } from 'svelte';
  import { on } from 'svelte/events';
  import type { DataEvents } from '$lib/debugger/data-events';
  import { columnSizer } from '$lib/results/grid-row';
  import ColumnName from '$lib/ui/ColumnName.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import DataRow from './DataRow.svelte';
  import { gridKey, typingKey } from './grid-keys';
  import type { PeerCell } from './peer-cells';
  import type { Place, SheetEditor } from './sheet-editor.svelte';

  interface Props {
    editor: SheetEditor;
    peers: PeerCell[];
    events: DataEvents | null;
  }

  let { editor, peers, events }: Props = $props();

  const SPARE_ROWS = 6;
  /** Column widths go by this many rows from the top, so that scrolling never moves them. */
  const MEASURED_ROWS = 100;
  const WIDEST_CHARACTERS = 36;
  const activeId = $props.id();

  let grid: HTMLElement;
  let rowHeight = $state(28);
  let headHeight = $state(40);
  let height = $state(400);
  let top = $state(0);
  let left = $state(0);
  /** What the pointer is doing since it was pressed. */
  let gesture = $state.raw<{ kind: 'select' | 'move'; from: number; to: number } | null>(null);

  const page = $derived(Math.max(1, Math.floor((height - headHeight) / (rowHeight || 1))));
  const first = $derived(
    Math.max(0, Math.min(Math.floor(top / (rowHeight || 1)), editor.rowCount - page) - SPARE_ROWS),
  );
  const drawn = $derived(
    Array.from(
      { length: Math.min(page + 2 * SPARE_ROWS, editor.rowCount - first) },
      (_, n) => first + n,
    ),
  );
  const widths = $derived.by(() => {
    const { columns } = editor;
    const rows = editor.rows.slice(0, MEASURED_ROWS).map(({ cells }) => {
      return { id: 0, change: 0, values: columns.map(({ position }) => cells[position] ?? null) };
    });
    const number = Math.max(String(editor.rowCount).length, 2);
    return [number, ...columnSizer()(columns, rows)].map((width) =>
      Math.min(width, WIDEST_CHARACTERS),
    );
  });
  const span = (characters: number[]): string =>
    `calc(${characters.reduce((sum, width) => sum + width, 0)}ch + ${characters.length}rem)`;

  export function focus(): void {
    if (editor.draft || editor.entry.question) return reveal();
    grid.focus({ preventScroll: true });
    reveal();
  }

  function reveal(): void {
    const { row, column } = editor.active;
    const rowTop = row * rowHeight;
    grid.scrollTop = Math.min(
      rowTop,
      Math.max(grid.scrollTop, rowTop + rowHeight + headHeight - height),
    );
    const [corner, ...headings] = grid.querySelectorAll<HTMLElement>('[role=columnheader]');
    const { offsetLeft = 0, offsetWidth = 0 } = headings[column] ?? {};
    const least = Math.max(grid.scrollLeft, offsetLeft + offsetWidth - grid.clientWidth);
    grid.scrollLeft = Math.min(offsetLeft - (corner?.offsetWidth ?? 0), least);
    noteScroll(grid);
  }

  // A trail's rows are brought into sight, unless one of them is.
  const lit = $derived(events?.lit);
  $effect(() => {
    const rows = [...(lit ?? [])];
    untrack(() => {
      const from = Math.round(top / rowHeight);
      if (rows[0] !== undefined && !rows.some((row) => row >= from && row < from + page))
        grid.scrollTop = (rows[0] - 1) * rowHeight;
    });
  });

  function noteScroll(scroller: HTMLElement): void {
    ({ scrollTop: top, scrollLeft: left } = scroller);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.target !== grid || !gridKey(event, editor, page)) return;
    event.preventDefault();
    reveal();
  }

  function onTypingKey(event: KeyboardEvent): void {
    if (!typingKey(event, editor)) return;
    event.preventDefault();
    focus();
  }

  /** A column of -1 is the row's number. */
  function placeOf({ target }: Event): Place | null {
    if ((target as Element).closest('button')) return null;
    const row = (target as Element).closest<HTMLElement>('[data-row]')?.dataset.row;
    const column = (target as Element).closest<HTMLElement>('[data-column]')?.dataset.column;
    return row === undefined ? null : { row: Number(row), column: Number(column ?? -1) };
  }

  function onpointerdown(event: PointerEvent): void {
    const place = placeOf(event);
    if (!place || event.button !== 0 || event.pointerType === 'touch') return;
    const { row, column } = place;
    if (column !== -1) editor.select(place, event.shiftKey);
    else if (event.shiftKey) editor.selectRows(editor.anchor.row, row);
    else if (row < editor.range.top || row > editor.range.bottom) editor.selectRows(row, row);
    else editor.selectRows(editor.anchor.row, editor.active.row);
    gesture = { kind: column === -1 ? 'move' : 'select', from: row, to: row };
  }

  function onpointerover(event: PointerEvent): void {
    const place = placeOf(event);
    if (!place || !gesture) return;
    if (gesture.kind === 'select') editor.select(place, true);
    else if (!editor.readOnly)
      gesture = { ...gesture, to: Math.min(place.row, editor.rows.length - 1) };
  }

  function onpointerup(): void {
    if (gesture?.kind === 'move') {
      const { top: start, bottom: end } = editor.range;
      if (gesture.to < start) editor.moveRows(gesture.to);
      else if (gesture.to > end) editor.moveRows(start + gesture.to - end);
    }
    gesture = null;
  }

  /** A finger scrolls when it drags, so a tap selects, and a tap on the active cell types. */
  function onclick(event: MouseEvent): void {
    const place = placeOf(event);
    if (!place || (event as PointerEvent).pointerType !== 'touch') return;
    if (place.row === editor.active.row && place.column === editor.active.column) editor.type();
    else editor.select(place);
  }

  function dropEdge(row: number): 'above' | 'below' | null {
    if (gesture?.kind !== 'move' || gesture.to !== row) return null;
    return row < editor.range.top ? 'above' : row > editor.range.bottom ? 'below' : null;
  }

  /** Browsers send these to the document unless the focus is in a text field. */
  function onClipboard(event: ClipboardEvent): void {
    if (document.activeElement !== grid || !event.clipboardData) return;
    event.preventDefault();
    if (event.type !== 'paste') {
      event.clipboardData.setData('text/plain', editor.copy());
      if (event.type === 'cut') editor.fill(null);
      return;
    }
    const text = event.clipboardData.getData('text/plain');
    if (text.length > DEFAULT_LIMITS.tableDataBytes) {
      toast('Not pasted: that is too much for the clipboard. Import it as a file.', {
        tone: 'danger',
      });
    } else editor.paste(text);
  }

  // Before the page asks whether all is saved. Stored now, the cell also counts in the next run.
  $effect(() => on(window, 'beforeunload', () => editor.commit(), { capture: true }));

  function takeTyping(field: HTMLTextAreaElement): void {
    field.value = untrack(() => editor.draft?.text ?? '');
    field.focus({ preventScroll: true });
    // Taking the focus away commits the cell.
    field.addEventListener('beforerun', () => grid.focus({ preventScroll: true }));
  }
</script>

<svelte:document oncopy={onClipboard} oncut={onClipboard} onpaste={onClipboard} {onpointerup} />

<div
  class="frame"
  style:--row-height="{rowHeight}px"
  style:--columns={widths.map((width) => span([width])).join(' ')}
>
  <div class="ruler" bind:offsetHeight={rowHeight}></div>
  <div
    class="grid"
    role="grid"
    tabindex="0"
    aria-label="Data of {editor.name}"
    aria-rowcount={editor.rowCount + 1}
    aria-multiselectable="true"
    aria-readonly={editor.readOnly}
    aria-activedescendant={drawn.includes(editor.active.row) ? activeId : undefined}
    bind:this={grid}
    bind:clientHeight={height}
    onscroll={({ currentTarget }) => noteScroll(currentTarget)}
    {onkeydown}
    {onpointerdown}
    {onpointerover}
    {onclick}
    ondblclick={(event) => (placeOf(event)?.column ?? -1) !== -1 && editor.type()}
  >
    <div role="row" class="head" aria-rowindex="1" bind:offsetHeight={headHeight}>
      <div role="columnheader" class="corner"><span class="sr-only">Row</span></div>
      {#each editor.columns as { name, type, role, numeric }, at (at)}
        <div
          role="columnheader"
          class={{ numeric, unknown: role?.role === 'unknown' }}
          title="{name} {type}"
        >
          <ColumnName name={name || '(no name)'} {type} />
        </div>
      {/each}
    </div>
    <div
      role="rowgroup"
      class="rows"
      style:height="{editor.rowCount * rowHeight}px"
      style:padding-top="{first * rowHeight}px"
    >
      {#each drawn as index (index)}
        <DataRow {editor} {index} {activeId} {peers} {events} drop={dropEdge(index)} />
      {/each}
    </div>
  </div>
  {#if editor.draft}
    {const draft = $derived(editor.draft)}
    {const column = $derived(editor.active.column + 1)}
    <textarea
      aria-label="{draft.column}, row {editor.active.row + 1}"
      rows={draft.text.split('\n').length}
      wrap="off"
      spellcheck="false"
      autocapitalize="off"
      style:top="{headHeight + editor.active.row * rowHeight - top}px"
      style:left="calc({span(widths.slice(0, column))} - {left}px)"
      style:width={span([Math.max(widths[column] ?? 0, Math.min(draft.text.length + 1, 60))])}
      oninput={({ currentTarget }) => editor.retype(currentTarget.value)}
      onkeydown={onTypingKey}
      onblur={() => editor.commit()}
      {@attach takeTyping}></textarea>
  {/if}
</div>

<style>
  .frame {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow: clip;
    font-family: var(--font-mono);
  }

  /* Rows are placed by arithmetic, so their height is measured in whole pixels. */
  .ruler {
    position: absolute;
    height: 1.75rem;
  }

  .grid {
    --active-outline: var(--border-strong);
    position: absolute;
    inset: 0;
    overflow: auto;
    overflow-anchor: none;
    outline: none;
    user-select: none;
  }

  .grid:focus {
    --active-outline: var(--accent-text);
  }

  .head,
  .rows {
    width: max-content;
    min-width: 100%;
  }

  .head {
    position: sticky;
    top: 0;
    z-index: 2;
    display: grid;
    grid-template-columns: var(--columns);
    background: var(--bg);
    box-shadow: inset 0 -1px var(--border-strong);
    line-height: 1.25;
  }

  .head > div {
    padding: 0.3125rem var(--space-2);
  }

  .corner {
    position: sticky;
    left: 0;
    background: inherit;
    box-shadow: inherit;
  }

  .numeric {
    text-align: end;
  }

  .unknown > :global(span) {
    color: var(--danger);
  }

  textarea {
    position: absolute;
    z-index: 3;
    min-height: var(--row-height);
    max-height: 50%;
    padding: 0 var(--space-2);
    overflow: hidden;
    border: 0;
    border-radius: 0;
    outline: 2px solid var(--accent-text);
    outline-offset: -2px;
    box-shadow: var(--shadow);
    line-height: var(--row-height);
    resize: none;
  }
</style>
