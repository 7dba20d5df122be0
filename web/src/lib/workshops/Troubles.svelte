<script lang="ts">
  import { groupTroubles, padName, type TrainerView } from '@streamfiddle/teaching/workshops';
  import type { Workshop } from './workshop.svelte';

  interface Props {
    workshop: Workshop<TrainerView>;
    onvisit: (pad: string, page: string) => void;
  }

  let { workshop, onvisit }: Props = $props();

  // An error left behind on a page that someone has moved on from needs nobody's help now.
  const troubles = $derived(
    groupTroubles(
      workshop.view.pads.map((pad) => {
        const open = pad.learners.map(({ page }) => page);
        const work = Object.entries(pad.work).filter(([page]) => open.includes(page));
        return { ...pad, work: Object.fromEntries(work) };
      }),
    ),
  );
</script>

{#each troubles as { kind, message, alike, page, pads } (`${page} ${kind} ${message}`)}
  <article>
    <strong class={kind}>{pads.length}</strong>
    <div>
      <p class="message" title={message}>{message}</p>
      {#if alike > 0}<p class="alike muted">
          {pads.length - alike} with this error, {alike} with one like it
        </p>{/if}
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

<style>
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

  .alike {
    font-size: var(--text-xs);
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
</style>
