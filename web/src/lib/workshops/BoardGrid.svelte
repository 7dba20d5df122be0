<script lang="ts">
  import Hand from '@lucide/svelte/icons/hand';
  import X from '@lucide/svelte/icons/x';
  import type { PageView } from '@streamfiddle/teaching/lessons';
  import {
    padName,
    type BoardLearner,
    type BoardPad,
    type TrainerView,
    type Work,
  } from '@streamfiddle/teaching/workshops';
  import { count } from '$lib/ui/format';
  import { countLearners, countVoters, countWith } from './tally';
  import WorkMark from './WorkMark.svelte';

  interface Props {
    view: TrainerView;
    pages: PageView[];
    onvisit: (pad: string, page: string | null) => void;
    onremove: (learner: BoardLearner) => void;
  }

  let { view, pages, onvisit, onremove }: Props = $props();

  const pads = $derived(view.pads.toSorted((a, b) => padName(a).localeCompare(padName(b))));
  const columns = $derived(
    pages
      .map((page, index) => ({ ...page, number: index + 1 }))
      .filter(({ kind }) => kind === 'exercise' || kind === 'prediction'),
  );

  function placeOf({ learners }: BoardPad): string | null {
    return (learners.find(({ present }) => present) ?? learners[0])?.page ?? null;
  }

  function describe(work: Work | undefined): string {
    if (!work) return 'not started';
    return work.status + (work.attempts > 0 ? ` after ${count(work.attempts, 'check')}` : '');
  }

  /** Partners who came to the pad with different results each keep their own. */
  function differ({ learners }: BoardPad, page: string): boolean {
    return learners.some(({ work }) => describe(work[page]) !== describe(learners[0]?.work[page]));
  }

  function votesOf({ learners }: BoardPad, page: string): string {
    const choices = learners.flatMap(({ votes }) => votes[page] ?? []);
    return choices.map((choice) => String.fromCharCode(65 + choice)).join(' ');
  }
</script>

<table aria-label="Class board">
  <thead>
    <tr>
      <th scope="col" class="who">{count(countLearners(pads), 'learner')}</th>
      <th scope="col" class="where">On page</th>
      {#each columns as { id, kind, number, title } (id)}
        <th scope="col" class={{ current: id === view.page }} {title}>
          <span class="title">{number}. {title}</span>
          <span class="total">
            {kind === 'exercise'
              ? `${countWith(pads, id, 'passed')} of ${countLearners(pads)} passed`
              : `${countVoters(pads, id)} voted`}
          </span>
        </th>
      {/each}
    </tr>
  </thead>
  <tbody>
    {#each pads as pad (pad.id)}
      {const name = $derived(padName(pad))}
      {const place = $derived(placeOf(pad))}
      {const present = $derived(pad.learners.some((learner) => learner.present))}
      <tr>
        <th scope="row" class="who">
          <div>
            <button
              type="button"
              class="name"
              title="Step into {name}'s pad"
              onclick={() => onvisit(pad.id, place)}
            >
              {name}
            </button>
            {#if pad.learners.some(({ hand }) => hand !== null)}
              <span class="hand" role="img" aria-label="Hand raised"><Hand /></span>
            {/if}
            {#each pad.learners as learner (learner.id)}
              {const label = $derived(`Take ${learner.name} off the board`)}
              <button
                type="button"
                class="remove"
                aria-label={label}
                title={label}
                onclick={() => onremove(learner)}
              >
                <X />
              </button>
            {/each}
          </div>
        </th>
        <td class="where muted">
          {present ? pages.findIndex(({ id }) => id === place) + 1 || '' : 'away'}
        </td>
        {#each columns as { id, kind, title } (id)}
          {const work = $derived(pad.work[id])}
          <td class={[kind === 'exercise' && !differ(pad, id) && work?.status]}>
            {#if kind === 'prediction'}
              <span class="vote">{votesOf(pad, id)}</span>
            {:else if differ(pad, id)}
              {#each pad.learners as learner (learner.id)}
                {const own = $derived(learner.work[id])}
                {#if own}
                  <button
                    type="button"
                    class={own.status}
                    aria-label="{learner.name}, {title}: {describe(own)}"
                    title={own.trouble?.message ?? describe(own)}
                    onclick={() => onvisit(pad.id, id)}
                  >
                    <WorkMark status={own.status}>
                      <span class="detail">{learner.name}</span>
                    </WorkMark>
                  </button>
                {/if}
              {/each}
            {:else if work}
              <button
                type="button"
                aria-label="{name}, {title}: {describe(work)}"
                title={work.trouble?.message ?? describe(work)}
                onclick={() => onvisit(pad.id, id)}
              >
                <WorkMark status={work.status}>
                  <span class="detail">
                    {work.trouble?.message ??
                      (work.attempts > 1 ? count(work.attempts, 'check') : '')}
                  </span>
                </WorkMark>
              </button>
            {/if}
          </td>
        {/each}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    width: 100%;
    border-spacing: 0;
    table-layout: fixed;
  }

  th,
  td {
    padding: 0;
    border-right: 1px solid var(--border);
    border-bottom: 1px solid var(--border);
    font-weight: 400;
    text-align: left;
  }

  thead th {
    position: sticky;
    top: 0;
    z-index: 1;
    width: 6.5rem;
    padding: 0.375rem var(--space-2);
    background: var(--bg-subtle);
    font-size: var(--text-xs);
    font-weight: 600;
    vertical-align: top;
  }

  thead .current {
    width: 13rem;
    background: var(--accent-soft);
    box-shadow: inset 0 -2px var(--accent-text);
  }

  thead .who {
    width: 11rem;
    padding-left: var(--space-3);
  }

  thead .where {
    width: 3.25rem;
  }

  td.where {
    padding-left: var(--space-2);
    font-size: var(--text-xs);
  }

  .title,
  .total,
  .name,
  .detail {
    display: block;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .total {
    color: var(--text-muted);
    font-weight: 400;
  }

  .who div {
    display: flex;
    align-items: center;
  }

  button {
    display: flex;
    align-items: center;
    height: 1.5rem;
    padding: 0 var(--space-2);
    border: 0;
    background: none;
    text-align: left;
  }

  td button {
    width: 100%;
    font-size: var(--text-xs);
  }

  td button > :global(span) {
    min-width: 0;
  }

  tbody tr:hover {
    background: var(--bg-hover);
  }

  .name {
    flex: 1;
    padding-left: var(--space-3);
  }

  .name:hover {
    text-decoration: underline;
  }

  .hand {
    display: flex;
    color: var(--warning);
  }

  .remove {
    flex: none;
    color: var(--text-muted);
    opacity: 0;
  }

  tr:hover .remove,
  .remove:focus-visible {
    opacity: 1;
  }

  @media (hover: none) {
    .remove {
      opacity: 1;
    }
  }

  .passed {
    background: var(--success-soft);
  }

  .stuck {
    background: var(--danger-soft);
  }

  .vote {
    padding-left: var(--space-2);
    font-size: var(--text-xs);
  }
</style>
