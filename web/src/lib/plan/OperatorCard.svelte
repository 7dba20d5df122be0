<script lang="ts" module>
  import type { EndReason } from '@streamfiddle/core/trace';

  /** What a card says of its operator at the step in view. */
  export interface CardFacts {
    rows: string;
    /** Null where its state was not recorded. */
    held: number | null;
    stopped: { reason: EndReason; amount: number }[];
    /** The CTEs and views that end in it. */
    parts: string[];
    /** Undefined unless an event is being followed. */
    onPath: boolean | undefined;
  }
</script>

<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { PlanNode } from '@streamfiddle/insight/plan';
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import Reason from '$lib/debugger/Reason.svelte';
  import { formatNumber } from '$lib/ui/format';
  import StateBadge from './StateBadge.svelte';

  interface Props extends HTMLButtonAttributes {
    node: PlanNode;
    facts: CardFacts;
  }

  let { node, facts, ...attributes }: Props = $props();

  const { rows, held, stopped, parts, onPath } = $derived(facts);
</script>

<button
  type="button"
  class={[node.state, { on: onPath, off: onPath === false }]}
  title={node.sentence}
  {...attributes}
>
  <span class="line">
    <strong>{node.title}</strong>
    {#if node.warning}<TriangleAlert color="var(--warning)" aria-label="Warning" />{/if}
    {#if parts.length > 0}<span class="part mono">{parts.join(', ')}</span>{/if}
  </span>
  {#if node.state !== 'stateless'}
    <span class="line">
      <StateBadge state={node.state} />
      {#if held !== null}<span class="held">holds {formatNumber(held)}</span>{/if}
    </span>
  {/if}
  <span class="line">
    <span class="rows">{rows}</span>
    {#if node.kinds && node.kinds.length > 0}
      <span class="kinds mono">{node.kinds.join(' ')}</span>
    {/if}
  </span>
  {#if stopped.length > 0}
    <span class="stopped">
      {#each stopped.slice(0, 2) as stop (stop.reason)}<Reason {...stop} />{/each}
    </span>
  {/if}
</button>

<style>
  button {
    position: absolute;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: center;
    padding: 0 0.625em;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius-lg);
    background: var(--bg-raised);
    line-height: var(--unit);
    text-align: start;
  }

  button:hover {
    background: var(--bg-subtle);
  }

  button.on {
    border-color: var(--trail);
    background: var(--trail-soft);
  }

  .off {
    border-color: var(--border);
    border-style: dashed;
    color: var(--text-muted);
  }

  button[aria-pressed='true'] {
    border-color: var(--accent-text);
    box-shadow: 0 0 0 1px var(--accent-text);
  }

  .line {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    white-space: nowrap;
  }

  strong,
  .part,
  .rows {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  .part,
  .held,
  .rows {
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
  }

  .part,
  .held,
  .kinds {
    margin-left: auto;
  }

  .part {
    flex-shrink: 3;
    color: var(--accent-text);
  }

  .kinds {
    color: var(--text-muted);
    font-size: calc(0.6875 * var(--unit));
    word-spacing: -0.25em;
  }

  .stopped {
    position: absolute;
    top: calc(100% - 0.1875rem);
    right: 0.375rem;
    display: flex;
    gap: 0.125rem;
  }
</style>
