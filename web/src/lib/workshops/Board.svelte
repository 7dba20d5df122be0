<script lang="ts">
  import Hand from '@lucide/svelte/icons/hand';
  import {
    groupTroubles,
    padName,
    type BoardLearner,
    type TrainerView,
  } from '@streamfiddle/core/workshops';
  import { api } from '$lib/api/client';
  import Button from '$lib/ui/Button.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import BoardGrid from './BoardGrid.svelte';
  import Invitation from './Invitation.svelte';
  import type { Workshop } from './workshop.svelte';

  interface Props {
    workshop: Workshop<TrainerView>;
    onvisit: (pad: string, page: string | null) => void;
  }

  let { workshop, onvisit }: Props = $props();

  const view = $derived(workshop.view);
  const hands = $derived(
    view.pads
      .flatMap((pad) => pad.learners.map((learner) => ({ ...learner, pad: pad.id })))
      .filter(({ hand }) => hand !== null)
      .sort((a, b) => Number(a.hand) - Number(b.hand)),
  );
  // An error left behind on a page that someone has moved on from needs nobody's help now.
  const troubles = $derived(
    groupTroubles(
      view.pads.map((pad) => {
        const open = pad.learners.map(({ page }) => page);
        const work = Object.entries(pad.work).filter(([page]) => open.includes(page));
        return { ...pad, work: Object.fromEntries(work) };
      }),
    ),
  );
  let leaving = $state.raw<BoardLearner | null>(null);

  function send(rest: string): Promise<boolean> {
    return workshop.act(api.delete(workshop.path(`/learners/${rest}`), workshop));
  }

  async function remove({ id }: BoardLearner): Promise<void> {
    await send(id);
    leaving = null;
  }
</script>

{#if view.pads.length === 0}
  <div class="empty">
    <h2>Nobody has joined yet</h2>
    <Invitation code={workshop.code} />
  </div>
{:else}
  <div class="board">
    <div class="grid">
      <BoardGrid
        {view}
        pages={workshop.pages}
        {onvisit}
        onremove={(learner) => (leaving = learner)}
      />
    </div>
    <div class="side">
      <section aria-labelledby="hands">
        <h2 id="hands">Raised hands</h2>
        {#each hands as { id, name, pad, page } (id)}
          <div class="hand">
            <Hand />
            <span>{name}</span>
            <Button
              size="sm"
              aria-label="Step into {name}'s pad"
              onclick={() => onvisit(pad, page)}
            >
              Step in
            </Button>
            <Button
              size="sm"
              variant="ghost"
              aria-label="Lower {name}'s hand"
              onclick={() => send(`${id}/hand`)}
            >
              Lower
            </Button>
          </div>
        {:else}
          <p class="muted">None.</p>
        {/each}
      </section>
      <section aria-labelledby="troubles">
        <h2 id="troubles">Stuck on</h2>
        {#each troubles as { kind, message, page, pads } (`${page} ${kind} ${message}`)}
          <article>
            <strong class={kind}>{pads.length}</strong>
            <div>
              <p class="message" title={message}>{message}</p>
              <p class="names">
                <span class="muted">{workshop.page(page)?.title}:</span>
                {#each pads as pad (pad.id)}
                  <button type="button" onclick={() => onvisit(pad.id, page)}>
                    {padName(pad)}
                  </button>
                {/each}
              </p>
            </div>
          </article>
        {:else}
          <p class="muted">Nobody is stuck.</p>
        {/each}
      </section>
    </div>
  </div>
{/if}

{#if leaving}
  {const learner = $derived(leaving)}
  <Dialog open title="Take {learner.name} off the board?" onclose={() => (leaving = null)}>
    <p>Their results leave the board and the export. If they join again, they start afresh.</p>
    {#snippet footer()}
      <Button onclick={() => (leaving = null)}>Cancel</Button>
      <Button variant="danger" onclick={() => remove(learner)}>Take off</Button>
    {/snippet}
  </Dialog>
{/if}

<style>
  .empty {
    display: grid;
    gap: var(--space-5);
    width: min(40rem, 100%);
    margin: 14vh auto 0;
    padding: var(--space-4);
  }

  .empty h2 {
    font-size: var(--text-lg);
  }

  .board {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) 21rem;
    min-height: 0;
  }

  .grid,
  .side {
    overflow: auto;
  }

  .side {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: var(--space-5);
    padding: var(--space-3) var(--space-4);
    border-left: 1px solid var(--border);
    background: var(--bg-subtle);
  }

  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
  }

  section h2 {
    font-size: var(--text-sm);
  }

  .hand {
    display: flex;
    align-items: center;
    gap: 0.375rem;
  }

  .hand > :global(.lucide) {
    color: var(--warning);
  }

  .hand span {
    flex: 1;
    overflow-wrap: anywhere;
  }

  article {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: start;
    gap: 0.625rem;
    padding: var(--space-2);
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--bg);
  }

  article strong {
    min-width: 1.75rem;
    padding: 0.125rem 0;
    border-radius: var(--radius);
    background: var(--warning-soft);
    color: var(--warning);
    text-align: center;
  }

  article .error {
    background: var(--danger-soft);
    color: var(--danger);
  }

  .message {
    display: -webkit-box;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 4;
    line-clamp: 4;
    overflow: hidden;
    overflow-wrap: anywhere;
  }

  .names {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    column-gap: var(--space-2);
    font-size: var(--text-xs);
  }

  .names button {
    min-height: 1.5rem;
    padding: 0;
    border: 0;
    background: none;
    color: var(--accent-text);
    text-decoration: underline;
    text-underline-offset: 0.15em;
  }

  @media (width < 52rem) {
    .board {
      grid-template: minmax(0, 3fr) minmax(0, 2fr) / minmax(0, 1fr);
    }

    .side {
      border-top: 1px solid var(--border);
      border-left: 0;
    }
  }
</style>
