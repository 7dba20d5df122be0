<script lang="ts">
  import type { Message } from '@streamfiddle/core/messages';
  import { count } from '$lib/ui/format';

  let { message }: { message: Message } = $props();

  const SHOWN_CHARACTERS = 400;
  const SHOWN_HEADERS = 12;

  let whole = $state(false);

  const { key, value, partition, offset, timestamp, headers } = $derived(message);
  const time = $derived(new Date(timestamp ?? NaN));
  const parts = $derived(
    [
      { name: 'key', text: key },
      { name: 'partition', text: partition?.toString() },
      { name: 'offset', text: offset },
      { name: 'time', text: Number.isNaN(time.getTime()) ? null : time.toISOString() },
      ...headers
        .slice(0, SHOWN_HEADERS)
        .map((header) => ({ name: `${header.name}:`, text: header.value ?? 'null' })),
    ].flatMap(({ name, text }) => (typeof text === 'string' ? [{ name, text }] : [])),
  );
  const more = $derived(whole ? 0 : (value ?? '').length - SHOWN_CHARACTERS);
</script>

<div class="message">
  {#if parts.length > 0}
    <p class="parts">
      {#each parts as { name, text }, index (index)}
        <span>{name} <span class="mono">{text.slice(0, SHOWN_CHARACTERS)}</span></span>
      {/each}
      {#if headers.length > SHOWN_HEADERS}
        <span>{count(headers.length - SHOWN_HEADERS, 'more header')}</span>
      {/if}
    </p>
  {/if}
  {#if value === null}
    <p class="muted">Tombstone: no value</p>
  {:else}
    <p class="value mono">{more > 0 ? value.slice(0, SHOWN_CHARACTERS) : value}</p>
    {#if more > 0}
      <button type="button" onclick={() => (whole = true)}>
        Show {count(more, 'more character')}
      </button>
    {/if}
  {/if}
</div>

<style>
  .message {
    min-width: 0;
    font-size: var(--text-xs);
    overflow-wrap: anywhere;
  }

  .parts {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--space-3);
    color: var(--text-muted);
  }

  .value {
    white-space: pre-wrap;
  }

  .mono {
    font-size: inherit;
  }

  button {
    min-height: 1.5rem;
    padding: 0;
    border: 0;
    background: none;
    color: var(--accent-text);
    font: inherit;
  }
</style>
