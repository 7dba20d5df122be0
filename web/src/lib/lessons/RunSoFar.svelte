<script lang="ts">
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import type { Outcome, Question } from '@streamfiddle/teaching/lessons';
  import type { Cell, Change } from '@streamfiddle/core/tables';
  import KindBadge from '$lib/ui/KindBadge.svelte';
  import SqlText from './SqlText.svelte';

  interface Props {
    fiddle: Fiddle;
    question: Question;
    outcome: Outcome | null;
  }

  let { fiddle, question, outcome }: Props = $props();

  const timed = $derived(question.history.some(({ watermark }) => watermark !== null));
  /** A date that every event shares says nothing, and would crowd out the times. */
  const sharedDay = $derived.by(() => {
    const cells = [...question.history, question.next].flatMap(({ values }) => values);
    const days = cells.flatMap((cell) => /^\d{4}-\d\d-\d\d /.exec(cell ?? '')?.[0] ?? []);
    return days.every((day) => day === days[0]) ? days[0] : undefined;
  });

  function brief(cell: Cell): string {
    if (cell === null) return 'null';
    if (!sharedDay || !cell.startsWith(sharedDay)) return cell;
    return cell.slice(sharedDay.length).replace(/\.0+$/, '');
  }
</script>

{#snippet arrival({ table, kind, values }: Question['next'], number: number)}
  <th scope="row" class="muted">{number}</th>
  <td>
    <span class="muted">{table}</span>
    {#if kind !== '+I'}<KindBadge {kind} />{/if}
    {values.map(brief).join(', ')}
  </td>
{/snippet}

{#snippet sent(changes: Change[])}
  {#each changes as { kind, values }, index (index)}
    <div><KindBadge {kind} /> {values.map((value) => value ?? 'null').join(', ')}</div>
  {:else}
    <span class="muted">nothing</span>
  {/each}
{/snippet}

<div class="run">
  <table aria-label="The run so far">
    <thead>
      <tr>
        <th scope="col">#</th>
        <th scope="col">
          {#each question.inputs ?? [] as { table, columns } (table)}<div>
              {table} ({columns.join(', ')})
            </div>{:else}Event{/each}
        </th>
        {#if timed}<th scope="col">Watermark after</th>{/if}
        <th scope="col">Flink sends ({question.columns.join(', ')})</th>
      </tr>
    </thead>
    <tbody class="mono">
      {#each question.history as event, index (index)}
        <tr>
          {@render arrival(event, index + 1)}
          {#if timed}<td class="muted">{event.watermark && brief(event.watermark)}</td>{/if}
          <td>{@render sent(event.changes)}</td>
        </tr>
      {/each}
      <tr class="next">
        {@render arrival(question.next, question.history.length + 1)}
        {#if timed}<td></td>{/if}
        <td>
          {#if outcome}{@render sent(outcome.changes)}{:else}<strong>?</strong>{/if}
        </td>
      </tr>
    </tbody>
  </table>
  <h3>Query</h3>
  <SqlText sql={fiddle.query} />
  <h3>Schema</h3>
  <SqlText sql={fiddle.schema} />
</div>

<style>
  .run {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.375rem;
    width: min(52rem, 100%);
    margin-inline: auto;
  }

  table {
    border-collapse: collapse;
  }

  th,
  td {
    padding: 0.375rem 0.625rem;
    border-bottom: 1px solid var(--border);
    font-weight: 400;
    text-align: left;
    vertical-align: baseline;
  }

  td div {
    white-space: nowrap;
  }

  td div + div {
    margin-top: 0.125rem;
  }

  thead th,
  h3 {
    color: var(--text-muted);
    font-size: var(--text-xs);
    font-weight: 600;
  }

  h3 {
    margin-top: var(--space-3);
  }

  .next {
    background: var(--accent-soft);
  }

  strong {
    color: var(--accent-text);
  }
</style>
