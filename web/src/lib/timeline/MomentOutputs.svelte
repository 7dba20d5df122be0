<script lang="ts">
  import type { Column } from '@streamfiddle/core/tables';
  import type { Moment, Output, Timeline } from '@streamfiddle/insight/timeline';
  import { count } from '$lib/ui/format';
  import KindBadge from '$lib/ui/KindBadge.svelte';
  import RowValues from './RowValues.svelte';

  interface Props {
    timeline: Timeline;
    moment: Moment;
    columns: readonly Column[];
    /** Whether a row has been taken back by now. */
    isRetracted: (output: number) => boolean;
    /** The rows that are on the trail. */
    lit: ReadonlySet<number>;
    pointed: Output | null;
    onpoint: (output: Output | null) => void;
  }

  let { timeline, moment, columns, isRetracted, lit, pointed, onpoint }: Props = $props();

  /** The Changelog tab has the rest. */
  const SHOWN_ROWS = 8;

  function isRelated({ index, retracts }: Output): boolean {
    return (
      pointed !== null &&
      ([pointed.index, pointed.partner, pointed.retracts].includes(index) ||
        retracts === pointed.index)
    );
  }
</script>

{#each moment.outputs.slice(0, SHOWN_ROWS) as output, place (place)}
  {const { index, partner, change } = $derived(output)}
  {const replaces = $derived(
    partner !== null && partner < index ? timeline.outputs[partner] : undefined,
  )}
  <span
    role="presentation"
    class={[
      'output',
      {
        related: isRelated(output),
        lit: lit.has(index),
        retracted: isRetracted(index),
        first: partner === index + 1,
        second: partner === index - 1,
      },
    ]}
    data-output={index}
    onpointerenter={() => onpoint(output)}
    onpointerleave={() => onpoint(null)}
  >
    <KindBadge kind={change.kind} />
    <RowValues values={change.values} {columns} {timeline} before={replaces?.change.values} />
  </span>
{/each}
{#if moment.outputs.length > SHOWN_ROWS}
  <span class="output muted">and {count(moment.outputs.length - SHOWN_ROWS, 'more row')}</span>
{/if}

<style>
  .output {
    position: relative;
    display: flex;
    align-items: center;
    gap: var(--space-2);
    min-height: var(--line);
    padding: 0 var(--space-2) 0 var(--space-4);
  }

  .related {
    background: var(--accent-soft);
  }

  .lit {
    border-radius: var(--radius);
    background: var(--trail-soft);
    box-shadow: inset 0 0 0 1px var(--trail);
  }

  .retracted {
    color: var(--text-muted);
  }

  .retracted > :global(.values) {
    text-decoration: line-through;
  }

  /* A bracket joins the two halves of an update. */
  .first::before,
  .second::before {
    content: '';
    position: absolute;
    left: 0.4375rem;
    width: 0.375rem;
    height: 50%;
    border: 1.5px solid var(--text-muted);
    border-right: 0;
  }

  .first::before {
    bottom: 0;
    border-bottom: 0;
    border-top-left-radius: 0.25rem;
  }

  .second::before {
    top: 0;
    border-top: 0;
    border-bottom-left-radius: 0.25rem;
  }
</style>
