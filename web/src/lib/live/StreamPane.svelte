<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import Radio from '@lucide/svelte/icons/radio';
  import Send from '@lucide/svelte/icons/send-horizontal';
  import type { Stream } from '@streamfiddle/core/rules';
  import { attempt } from '$lib/ui/attempt';
  import Bar from '$lib/ui/Bar.svelte';
  import Button from '$lib/ui/Button.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { count, formatNumber } from '$lib/ui/format';
  import Popover from '$lib/ui/Popover.svelte';
  import RowsTable from '$lib/ui/RowsTable.svelte';
  import Status from '$lib/ui/Status.svelte';
  import type { LiveRules } from './live-rules.svelte';
  import SendEvent from './SendEvent.svelte';
  import Speed from './Speed.svelte';
  import StreamMenu from './StreamMenu.svelte';

  let { live, stream, tables }: { live: LiveRules; stream: Stream; tables: string[] } = $props();

  let sending = $state(false);
  const recent = $derived(stream.recent.toReversed());
  const flowing = $derived(stream.running && !stream.exhausted);
</script>

<Bar title="Stream">
  {#if live.canEdit}
    <StreamMenu {live} {stream} {tables} />
  {:else}
    <span class="table mono">{stream.table}</span>
  {/if}
  <Status
    label="Stream status"
    word={flowing ? 'Flowing' : stream.running ? 'All rows played' : 'Paused'}
    tone={flowing ? 'busy' : 'muted'}
    title="A rule can start from event {formatNumber(stream.keptFrom)}, the oldest that is kept"
    details={[count(stream.emitted, 'event')]}
  />
  {#snippet end()}
    <Speed {live} eventsPerSecond={stream.eventsPerSecond} />
    {#if live.canEdit}
      <Popover label="Send event" icon={Send} size="sm" align="end" bind:open={sending}>
        <SendEvent {live} {stream} onsent={() => (sending = false)} />
      </Popover>
      <Button
        size="sm"
        style="min-width: 4.75rem"
        icon={stream.running ? Pause : Play}
        onclick={() => attempt(live.changeStream({ running: !stream.running }))}
      >
        {stream.running ? 'Pause' : 'Resume'}
      </Button>
    {/if}
  {/snippet}
</Bar>
{#if recent.length > 0}
  <div class="ticker" style:--columns={stream.columns.length}>
    <RowsTable
      label="Latest events"
      columns={[{ name: '#', type: 'BIGINT' }, ...stream.columns]}
      rows={recent.map(({ number, values }) => [String(number), ...values])}
      marks={recent.map(({ sent }) => (sent ? 'added' : null))}
    />
  </div>
{:else}
  <EmptyState icon={Radio} busy={flowing} title="No events yet" />
{/if}

<style>
  .table {
    color: var(--text-muted);
    font-size: var(--text-xs);
  }

  .ticker {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    font-size: var(--text-xs);
  }

  .ticker :global(table) {
    /* Columns of equal width hold still as the values change. */
    width: max(100%, var(--columns) * 9rem + 6.5rem);
    table-layout: fixed;
  }

  .ticker :global(.narrow) {
    width: 1.5rem;
  }

  .ticker :global(.narrow + th) {
    width: 5rem;
  }

  .ticker :global(th) {
    overflow: hidden;
    text-overflow: ellipsis;
    background: var(--bg);
  }

  .ticker :global(td) {
    height: 1.5rem;
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>
