<script lang="ts" module>
  import type { Snippet } from 'svelte';
  import type { Causes } from './causes';

  /** What the Table and Changelog views pass on to the grid. */
  export interface GridOptions {
    /** Keeps the newest row in view, until the reader scrolls up. */
    follow?: boolean;
    causes?: Causes | undefined;
    /** Shown below the headings when there are no rows. */
    empty?: Snippet;
  }
</script>

<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import type { Column } from '@streamfiddle/core/tables';
  import { isNumeric, typeOf } from '@streamfiddle/table-data/cells';
  import { untrack } from 'svelte';
  import Button from '$lib/ui/Button.svelte';
  import ColumnName from '$lib/ui/ColumnName.svelte';
  import { shortType } from '$lib/ui/column-type';
  import { columnSizer, slotAssigner, type GridRow } from './grid-row';
  import ResultRow from './ResultRow.svelte';
  import RowDialog from './RowDialog.svelte';

  interface Props extends GridOptions {
    label: string;
    columns: Column[];
    count: number;
    rowAt: (index: number) => GridRow | undefined;
    showsKinds?: boolean;
  }

  let {
    label,
    columns,
    count,
    rowAt,
    showsKinds = false,
    follow = false,
    causes,
    empty,
  }: Props = $props();

  /** Drawn beyond each edge, so that scrolling shows no gap. */
  const SPARE_ROWS = 8;
  /** While following, every row may be new in each frame. */
  const SPARE_ROWS_FOLLOWING = 1;
  const UPWARD_KEYS = ['ArrowUp', 'PageUp', 'Home'];

  let scroller: HTMLElement;
  let rowHeight = $state(28);
  let height = $state(600);
  let top = $state(0);
  let paused = $state(false);
  let opened = $state.raw<GridRow | null>(null);
  const widthsFor = columnSizer();
  const slotsFor = slotAssigner();

  const following = $derived(follow && !paused);
  const spare = $derived(following ? SPARE_ROWS_FOLLOWING : SPARE_ROWS);
  const drawn = $derived(Math.ceil(height / (rowHeight || 1)) + 2 * spare);
  // Not waiting for the scroll position saves a second layout in each frame.
  const wanted = $derived(following ? count : Math.floor(top / (rowHeight || 1)) - spare);
  const first = $derived(Math.max(0, Math.min(wanted, count - drawn)));
  const rows = $derived(
    Array.from({ length: Math.min(drawn, count - first) }, (_, n) => rowAt(first + n)).filter(
      (row) => row !== undefined,
    ),
  );
  const numeric = $derived(columns.map((column) => isNumeric(typeOf(column))));
  const widths = $derived(widthsFor(columns, rows));
  const rowCount = $derived(count);

  // A run's last rows come together with its end, and they are followed too.
  let followed = false;
  $effect(() => {
    if ((following || (followed && !paused)) && rowCount > 0 && height > 0) untrack(showNewest);
    followed = following;
  });

  function showNewest(): void {
    scroller.scrollTop = scroller.scrollHeight;
    top = scroller.scrollTop;
  }

  function onscroll({ currentTarget }: { currentTarget: HTMLElement }): void {
    const { scrollTop, scrollHeight, clientHeight } = currentTarget;
    const atEnd = scrollHeight - scrollTop - clientHeight < rowHeight / 2;
    if (atEnd && scrollTop > top) paused = false;
    else if (!atEnd && scrollTop < top) paused = true;
    top = scrollTop;
  }

  /** A smooth scroll starts slowly, and the next rows would take it back before it was noticed. */
  function pauseIf(goesUp: boolean): void {
    paused ||= goesUp && top > 0;
  }

  /** Enter picks the first row in sight. While one is picked, the arrows pick its neighbours. */
  function onkeydown(event: KeyboardEvent): void {
    pauseIf(UPWARD_KEYS.includes(event.key));
    if (!causes?.pick || event.target !== scroller) return;
    const offset = rows.findIndex(({ change }) => causes.picked.has(change));
    const targets: Partial<Record<string, number>> =
      offset === -1
        ? { Enter: Math.round(top / rowHeight) }
        : { ArrowUp: first + offset - 1, ArrowDown: first + offset + 1 };
    const index = targets[event.key] ?? -1;
    const row = index >= 0 && index < count ? rowAt(index) : undefined;
    if (!row) return;
    event.preventDefault();
    paused ||= following;
    causes.pick(row.change);
    const lowest = (index + 1) * rowHeight + (scroller.querySelector('thead')?.offsetHeight ?? 0);
    scroller.scrollTop = Math.min(index * rowHeight, Math.max(top, lowest - height));
  }
</script>

<div class="grid" style:--row-height="{rowHeight}px">
  <div class="ruler" bind:offsetHeight={rowHeight}></div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (what scrolls must take the focus) -->
  <div
    class="scroller"
    role="group"
    aria-label="{label} rows"
    aria-keyshortcuts={causes?.pick && 'Enter'}
    tabindex="0"
    bind:this={scroller}
    bind:clientHeight={height}
    {onscroll}
    onwheel={({ deltaY }) => pauseIf(deltaY < 0)}
    {onkeydown}
  >
    <table aria-label={label} aria-rowcount={count + 1}>
      <thead>
        <tr aria-rowindex="1">
          <th style:width="calc({Math.max(String(count).length, 3)}ch + 1rem)">
            <span class="sr-only">Row</span>
          </th>
          {#if showsKinds}<th class="kind"><span class="sr-only">Change</span></th>{/if}
          {#each columns as column, index (index)}
            {const { name, type } = $derived(column)}
            <th
              class={{ numeric: numeric[index] }}
              style:width="calc({widths[index]}ch + 1.5rem)"
              title="{name} {type}"
            >
              <ColumnName {name} type={shortType(column)} />
            </th>
          {/each}
          {#if causes}<th class="cause">Caused by</th>{/if}
          <td aria-hidden="true"></td>
        </tr>
      </thead>
      <tbody>
        <tr aria-hidden="true" style:height="{first * rowHeight}px"></tr>
        {#each slotsFor(rows) as { slot, row }, offset (slot)}
          <ResultRow
            {row}
            index={first + offset}
            {numeric}
            {causes}
            onopen={(chosen) => (opened = chosen)}
          />
        {/each}
        <tr aria-hidden="true" style:height="{(count - first - rows.length) * rowHeight}px"></tr>
      </tbody>
    </table>
    {#if count === 0}<div class="empty">{@render empty?.()}</div>{/if}
  </div>
  {#if follow && paused}
    <div class="resume">
      <Button size="sm" icon={ArrowDown} onclick={() => (paused = false)}>Follow new rows</Button>
    </div>
  {/if}
</div>
{#if opened}<RowDialog {columns} values={opened.values} onclose={() => (opened = null)} />{/if}

<style>
  .grid {
    position: relative;
    display: flex;
    flex: 1;
    min-width: 0;
    min-height: 0;
  }

  /* Rows are placed by arithmetic, so their height is measured in whole pixels. */
  .ruler {
    position: absolute;
    height: 1.75rem;
  }

  .scroller {
    position: absolute;
    inset: 0;
    contain: strict;
    display: flex;
    flex-direction: column;
    overflow: auto;
    overflow-anchor: none;
    outline-offset: -2px;
  }

  table {
    flex: none;
    width: 100%;
    border-spacing: 0;
    table-layout: fixed;
    font-family: var(--font-mono);
  }

  thead {
    position: sticky;
    top: 0;
    z-index: 1;
    background: var(--bg);
    box-shadow: inset 0 -1px var(--border-strong);
  }

  th {
    padding: 0.3125rem var(--space-3);
    font-weight: 400;
    line-height: 1.25;
    text-align: start;
    vertical-align: top;
  }

  .numeric {
    text-align: end;
  }

  .kind {
    width: 2.625rem;
  }

  .cause {
    width: 27rem;
    padding-left: var(--space-5);
    color: var(--text-muted);
    font: 500 var(--text-xs) / 1rem var(--font-ui);
  }

  .empty {
    position: sticky;
    left: 0;
    display: flex;
    flex: 1;
  }

  .resume {
    position: absolute;
    right: var(--space-5);
    bottom: var(--space-3);
    display: flex;
    border-radius: var(--radius);
    box-shadow: var(--shadow);
  }
</style>
