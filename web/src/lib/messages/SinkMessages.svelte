<script lang="ts">
  import type { WrittenMessages } from '@streamfiddle/core/messages';
  import { api, messageOf } from '$lib/api/client';
  import Callout from '$lib/ui/Callout.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import Prose from '$lib/ui/Prose.svelte';
  import MessageText from './MessageText.svelte';
  import Pager from './Pager.svelte';

  interface Props {
    runId: string;
    result: number;
    sink: string;
    onclose: () => void;
  }

  let { runId, result, sink, onclose }: Props = $props();

  const PAGE_CHANGES = 100;

  let page = $state(0);

  const path = $derived(
    `/api/runs/${runId}/messages?result=${result}&from=${page * PAGE_CHANGES}&limit=${PAGE_CHANGES}`,
  );
  const loading = $derived(api.get<WrittenMessages>(path));
</script>

<Dialog open wide title="What {sink} would write" {onclose}>
  {#await loading}
    <EmptyState busy title="Writing the messages" />
  {:then { messages, total, notices, problem }}
    {#each notices as notice, index (index)}<Callout><Prose text={notice} /></Callout>{/each}
    <ol aria-label="Messages">
      {#each messages as message, index (index)}
        <li>
          <span class="muted" title="The change that it is written for">{message.change + 1}</span>
          <MessageText {message} />
        </li>
      {/each}
    </ol>
    {#if problem}
      <Callout tone="danger"><Prose text={problem} /></Callout>
    {:else if messages.length === 0}
      <p class="muted">No messages.</p>
    {/if}
    <Pager {page} size={PAGE_CHANGES} {total} unit="change" onturn={(to) => (page = to)} />
  {:catch error}
    <Callout tone="danger">{messageOf(error)}</Callout>
  {/await}
</Dialog>

<style>
  ol {
    margin: 0;
    padding: 0;
    list-style: none;
  }

  li {
    display: grid;
    grid-template-columns: minmax(1.25rem, auto) minmax(0, 1fr);
    gap: var(--space-3);
    padding-block: var(--space-2);
    border-bottom: 1px solid var(--border);
    font-size: var(--text-xs);
  }

  li > span {
    text-align: right;
  }
</style>
