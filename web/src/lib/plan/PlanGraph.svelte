<script lang="ts">
  import type { PlanNode } from '@streamfiddle/insight/plan';
  import { moveFocus } from '$lib/ui/roving-focus';
  import { CARD_WIDTH, layOutPlan, type Flow } from './layout';
  import OperatorCard, { type CardFacts } from './OperatorCard.svelte';

  interface Props {
    nodes: PlanNode[];
    flow: Flow;
    factsOf: (node: PlanNode) => CardFacts;
    chosen: number | null;
    choose: (id: number) => void;
    point: (id: number | null) => void;
  }

  let { nodes, flow, factsOf, chosen, choose, point }: Props = $props();

  const id = $props.id();
  const { cards, edges, width, height } = $derived(layOutPlan(nodes, flow));
  const facts = $derived(new Map(cards.map(({ node }) => [node.operator.id, factsOf(node)])));
  const scaled = (rem: number): string => `calc(${rem} * var(--unit))`;
  // Derived, so that new counters do not undo the reader's scrolling.
  const chosenCard = $derived(cards.find(({ node }) => node.operator.id === chosen));

  /** In a pane too small for the graph, the operator that is described is kept in view. */
  function showChosen(scroller: HTMLElement): void {
    const card = chosenCard && scroller.querySelector('[aria-pressed=true]');
    if (!card) return;
    const [box, own] = [scroller.getBoundingClientRect(), card.getBoundingClientRect()];
    if (own.left < box.left || own.right > box.right)
      scroller.scrollLeft += (own.left + own.right - box.left - box.right) / 2;
    if (own.top < box.top || own.bottom > box.bottom)
      scroller.scrollTop += (own.top + own.bottom - box.top - box.bottom) / 2;
  }
</script>

<div class={['scroller', flow]} style:--width={width} {@attach showChosen}>
  <!-- svelte-ignore a11y_no_noninteractive_element_interactions (the keys work from each card) -->
  <div
    class="graph"
    role="group"
    aria-label="Operators"
    style:width={scaled(width)}
    style:height={scaled(height)}
    onkeydown={(event) => moveFocus(event, flow === 'down' ? 'vertical' : 'horizontal')?.click()}
  >
    <svg viewBox="0 0 {width} {height}" aria-hidden="true">
      <marker
        {id}
        viewBox="0 0 6 6"
        refX="6"
        refY="3"
        markerUnits="userSpaceOnUse"
        markerWidth="0.375"
        markerHeight="0.375"
        orient="auto"
      >
        <path d="M0 0 6 3 0 6Z" class="arrow" />
      </marker>
      {#each edges as { from, to, path }, index (index)}
        {const on = $derived(facts.get(from)?.onPath && facts.get(to)?.onPath)}
        <path d={path} class={['edge', { on }]} marker-end="url(#{id})" />
      {/each}
    </svg>
    {#each cards as card (card.node.operator.id)}
      {const { node } = $derived(card)}
      {const isChosen = $derived(node.operator.id === chosen)}
      <OperatorCard
        {node}
        facts={facts.get(node.operator.id) ?? factsOf(node)}
        aria-pressed={isChosen}
        tabindex={isChosen ? 0 : -1}
        style="left: {scaled(card.left)}; top: {scaled(card.top)};
          width: {scaled(CARD_WIDTH)}; height: {scaled(card.height)}"
        onclick={() => choose(node.operator.id)}
        onpointerenter={() => point(node.operator.id)}
        onpointerleave={() => point(null)}
      />
    {/each}
  </div>
</div>

<style>
  .scroller {
    flex: none;
    overflow: auto;
    padding: var(--space-3) var(--space-3) var(--space-4);
  }

  .across {
    --unit: 1rem;
    border-bottom: 1px solid var(--border);
  }

  /* It shrinks to leave the rest their room, for as long as it stays legible. */
  .down {
    --unit: clamp(0.875rem, (44cqw - 2.5rem) / var(--width), 1rem);
    max-width: 46%;
    border-right: 1px solid var(--border);
    scrollbar-gutter: stable;
  }

  .graph {
    --text-xs: calc(0.75 * var(--unit));
    position: relative;
    font-size: calc(0.8125 * var(--unit));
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

  .edge.on {
    stroke: var(--trail);
    stroke-width: 0.15;
  }

  .arrow {
    fill: var(--text-muted);
  }
</style>
