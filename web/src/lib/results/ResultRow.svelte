<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import { prefersReducedMotion } from 'svelte/motion';
  import CellValue from '$lib/ui/CellValue.svelte';
  import KindBadge from '$lib/ui/KindBadge.svelte';
  import { describeCause, type Causes } from './causes';
  import { isCutShort, type GridRow } from './grid-row';

  interface Props {
    row: GridRow;
    index: number;
    numeric: boolean[];
    causes: Causes | undefined;
    onopen: (row: GridRow) => void;
  }

  let { row, index, numeric, causes, onopen }: Props = $props();

  const FLASH = {
    backgroundColor: ['color-mix(in srgb, var(--update) 25%, transparent)', 'transparent'],
  };
  const FLASH_MS = 700;

  let element: HTMLElement;
  let before: GridRow | null = null;
  let flashes: Animation[] = [];
  const step = $derived(causes?.stepOf(row.change) ?? null);
  const picked = $derived(causes?.picked.has(row.change) ?? false);

  /** Not a click on one of its buttons, nor the end of selecting its text. */
  function pick({ target }: MouseEvent): void {
    const plain = !(target as Element).closest('button') && getSelection()?.isCollapsed !== false;
    if (plain) causes?.pick?.(row.change);
  }

  $effect(() => {
    const { id, values } = row;
    const old = before?.values ?? values;
    if (before?.id !== id) {
      // The line now shows another row.
      for (const flash of flashes.splice(0)) flash.cancel();
    } else if (old !== values && !prefersReducedMotion.current) {
      flashes = flashes.filter(({ playState }) => playState === 'running');
      for (const [column, cell] of element.querySelectorAll('td.value').entries()) {
        if (values[column] !== old[column]) flashes.push(cell.animate(FLASH, FLASH_MS));
      }
    }
    before = row;
  });
</script>

<tr
  bind:this={element}
  aria-rowindex={index + 2}
  data-row={index}
  class={{
    taken: row.kind?.startsWith('-'),
    joined: row.joinsNext,
    lit: step !== null && step === causes?.pointed,
    pickable: causes?.pick,
    picked,
  }}
  aria-current={picked || undefined}
  onclick={pick}
  ondblclick={() => onopen(row)}
  onpointerenter={() => causes?.point(step)}
  onpointerleave={() => causes?.point(null)}
>
  <td class="number">
    {#if isCutShort(row)}
      <button
        type="button"
        class="open"
        aria-label="Show row {index + 1} whole"
        title="Show the whole row"
        onclick={() => onopen(row)}
      >
        {index + 1}
      </button>
    {:else}
      {index + 1}
    {/if}
  </td>
  {#if row.kind}<td class="kind"><KindBadge kind={row.kind} /></td>{/if}
  {#each row.values as value, column (column)}
    <td class={['value', { numeric: numeric[column] }]}>
      {#if row.counterpart && row.counterpart[column] !== value}
        <mark><CellValue {value} /></mark>
      {:else}
        <CellValue {value} />
      {/if}
    </td>
  {/each}
  {#if causes}<td class="cause">
      {#if step !== null}
        {const { event, values, watermark } = $derived(describeCause(causes.steps, step))}
        <button
          type="button"
          tabindex="-1"
          title="Go to this step"
          onclick={() => causes.choose(step)}
        >
          <ArrowLeft /><span class="event">{event}</span>
          {#if values}<span class="values">{values}</span>{/if}
          {#if watermark}<span>{values ? '· ' : ''}watermark {watermark}</span>{/if}
        </button>
      {/if}
    </td>{/if}
  <td class="rest" aria-hidden="true"></td>
</tr>

<style>
  td {
    height: var(--row-height);
    padding: 0 var(--space-3);
    overflow: hidden;
    box-shadow: inset 0 -1px var(--border);
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  tr:hover {
    background: var(--bg-subtle);
  }

  tr.lit {
    background: var(--accent-soft);
  }

  .pickable {
    cursor: pointer;
  }

  tr.picked {
    background: var(--trail-soft);
  }

  .picked .number {
    box-shadow:
      inset 3px 0 var(--trail),
      inset 0 -1px var(--border);
  }

  .number {
    padding-right: var(--space-1);
    color: var(--syntax-comment);
    font-size: var(--text-xs);
    text-align: end;
    user-select: none;
  }

  .numeric {
    text-align: end;
  }

  .kind {
    position: relative;
    padding-right: 0;
    overflow: visible;
  }

  /* The two halves of an update read as one block, with a line from badge to badge. */
  .joined td {
    box-shadow: none;
  }

  .joined .kind::after {
    content: '';
    position: absolute;
    top: calc(50% + 0.5625rem);
    left: 1.5rem;
    height: calc(100% - 1.125rem);
    border-left: 2px solid var(--border-strong);
  }

  .taken .value {
    color: var(--text-muted);
  }

  mark {
    margin: 0 -0.25rem;
    padding: 0.0625rem 0.25rem;
    border-radius: 0.25rem;
    background: var(--update-soft);
    color: var(--update);
  }

  .taken mark {
    background: var(--retract-soft);
    color: var(--retract);
  }

  .rest {
    padding: 0;
  }

  .cause {
    padding-left: var(--space-5);
  }

  .open {
    width: 100%;
    height: 1.5rem;
    padding: 0;
    border: 0;
    background: none;
    color: var(--accent-text);
    text-align: end;
    text-decoration: underline;
  }

  .cause button {
    display: flex;
    align-items: center;
    gap: 0.375rem;
    max-width: 100%;
    height: 1.5rem;
    padding: 0;
    border: 0;
    background: none;
    color: var(--text-muted);
    font: var(--text-xs) var(--font-ui);
  }

  .values {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  .event {
    color: var(--text);
    font-weight: 500;
  }

  .lit .event,
  button:hover .event {
    color: var(--accent-text);
  }
</style>
