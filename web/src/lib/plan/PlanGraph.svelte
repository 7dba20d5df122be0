<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { PlanNode } from '@streamfiddle/insight/plan';
  import type { OperatorProgress } from '@streamfiddle/core/trace';
  import { formatNumber } from '$lib/ui/format';
  import { CARD, layOutPlan } from './layout';
  import StateBadge from './StateBadge.svelte';

  interface Props {
    nodes: PlanNode[];
    counters: OperatorProgress[];
    chosen: number | null;
    choose: (id: number) => void;
  }

  let { nodes, counters, chosen, choose }: Props = $props();

  const id = $props.id();
  const { cards, edges, width, height } = $derived(layOutPlan(nodes));
  const scaled = (rem: number): string => `calc(${rem} * var(--unit))`;
  // Derived, so that new counters do not undo the reader's scrolling.
  const chosenLeft = $derived(cards.find(({ node }) => node.operator.id === chosen)?.left);

  /** In a pane too narrow for the graph, the operator that is described is the one in view. */
  function centreChosen(scroller: HTMLElement): void {
    if (chosenLeft === undefined) return;
    const middle = ((chosenLeft + CARD.width / 2) / width) * scroller.scrollWidth;
    scroller.scrollLeft = middle - scroller.clientWidth / 2;
  }

  function describeRows({ operator }: PlanNode): string {
    const { rowsIn = 0, rowsOut = 0 } = counters.find((each) => each.id === operator.id) ?? {};
    const isSink = !nodes.some((node) => node.operator.inputs.includes(operator.id));
    const parts = [
      operator.inputs.length > 0 && `${formatNumber(rowsIn)} in`,
      !isSink && `${formatNumber(rowsOut)} out`,
    ];
    const dropped = counters.find((each) => each.id === operator.id)?.dropped;
    // After a first phase, what a window drops are partial results, each of any number of rows.
    const countsSlices = nodes.some(
      ({ operator: { id, kind } }) =>
        kind === 'local-window-aggregate' && operator.inputs.includes(id),
    );
    const lost = dropped && `${countsSlices ? 'some' : formatNumber(dropped)} dropped`;
    return [...parts, lost].filter(Boolean).join(' · ');
  }
</script>

<div class="scroller" {@attach centreChosen}>
  <div
    class="graph"
    role="group"
    aria-label="Operators"
    style:--width={width}
    style:width={scaled(width)}
    style:height={scaled(height)}
  >
    <svg viewBox="0 0 {width} {height}" aria-hidden="true">
      <marker
        {id}
        viewBox="0 0 6 6"
        refX="6"
        refY="3"
        markerWidth="5"
        markerHeight="5"
        orient="auto"
      >
        <path d="M0 0 6 3 0 6Z" class="arrow" />
      </marker>
      {#each edges as { path }, index (index)}
        <path d={path} class="edge" marker-end="url(#{id})" />
      {/each}
    </svg>
    {#each cards as { node, left, top } (node.operator.id)}
      <button
        type="button"
        class={node.state}
        aria-pressed={node.operator.id === chosen}
        title={node.sentence}
        style:left={scaled(left)}
        style:top={scaled(top)}
        style:width={scaled(CARD.width)}
        style:height={scaled(CARD.height)}
        onclick={() => choose(node.operator.id)}
      >
        <span class="title">
          <strong>{node.title}</strong>
          {#if node.warning}<TriangleAlert color="var(--warning)" aria-label="Warning" />{/if}
        </span>
        <StateBadge state={node.state} />
        <span class="rows">{describeRows(node)}</span>
        {#if node.kinds && node.kinds.length > 0}<span class="kinds mono">
            {node.kinds.join(' ')}
          </span>{/if}
      </button>
    {/each}
  </div>
</div>

<style>
  .scroller {
    container: graph / inline-size;
    flex: none;
    overflow-x: auto;
    padding: var(--space-4);
    border-bottom: 1px solid var(--border);
  }

  .graph {
    --unit: 1rem;
    --text-xs: calc(0.75 * var(--unit));
    position: relative;
    font-size: calc(0.8125 * var(--unit));
  }

  /* A graph shrinks to fit for as long as it stays legible. On a phone it scrolls at full size. */
  @container graph (width >= 40rem) {
    .graph {
      --unit: clamp(0.85rem, 100cqw / var(--width), 1rem);
    }
  }

  svg {
    position: absolute;
    width: 100%;
    height: 100%;
    overflow: visible;
  }

  .edge {
    fill: none;
    stroke: var(--text-muted);
    stroke-width: 0.075;
  }

  .arrow {
    fill: var(--text-muted);
  }

  button {
    position: absolute;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: center;
    padding: 0 calc(0.625 * var(--unit));
    border: 1px solid var(--border-strong);
    border-radius: var(--radius-lg);
    background: var(--bg-raised);
    line-height: calc(1.125 * var(--unit));
    text-align: start;
  }

  .growing {
    border-color: var(--warning);
  }

  button:hover {
    background: var(--bg-subtle);
  }

  [aria-pressed='true'] {
    border-color: var(--accent-text);
    box-shadow: 0 0 0 1px var(--accent-text);
  }

  .title {
    display: flex;
    align-items: center;
    gap: var(--space-1);
  }

  strong,
  .rows {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .rows {
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
  }

  .kinds {
    position: absolute;
    top: -0.5625rem;
    right: 0.5rem;
    padding: 0 0.3125rem;
    border: 1px solid var(--border-strong);
    border-radius: 0.25rem;
    background: var(--bg);
    font-size: 0.6875rem;
    line-height: 0.9375rem;
  }
</style>
