<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import type { Version } from '@streamfiddle/core/rooms';
  import { messageOf } from '$lib/api/client';
  import { formatWhen } from '$lib/share/when';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import type { Room } from './room.svelte';
  import VersionView from './VersionView.svelte';

  let { room, onclose }: { room: Room; onclose: () => void } = $props();

  let versions = $state.raw<Version[]>();
  let failure = $state('');
  let chosen = $state<number>();
  let against = $state<number | 'nothing' | 'now'>('nothing');

  const version = $derived(versions?.find(({ number }) => number === chosen) ?? versions?.[0]);
  const other = $derived(
    against === 'now' ? against : versions?.find(({ number }) => number === against),
  );

  function originOf({ runId, by, selection }: Version): string {
    if (!runId) return 'Kept without a result';
    return `${selection ? 'Selection run' : 'Run'}${by ? ` by ${by}` : ''}`;
  }

  async function load(): Promise<void> {
    try {
      const listed = await room.versions();
      // Keeping the object of a version that is unchanged keeps its view from loading again.
      versions = listed.map(
        (entry) =>
          versions?.find(
            ({ number, fingerprint }) =>
              number === entry.number && fingerprint === entry.fingerprint,
          ) ?? entry,
      );
      chosen ??= versions[0]?.number;
      failure = '';
    } catch (error) {
      failure = messageOf(error);
    }
  }

  async function restore(restored: Version): Promise<void> {
    try {
      if (await room.restore(restored)) onclose();
    } catch (error) {
      failure = `Not restored. ${messageOf(error)}`;
    }
  }

  $effect(() => {
    void load();
    return room.on('history', () => void load());
  });
</script>

<Dialog open wide title="History" {onclose}>
  {#if failure}<Callout tone="danger">{failure}</Callout>{/if}
  {#if versions && version}
    <div class="history">
      <ol aria-label="Versions">
        {#each versions as listed (listed.number)}
          {const { number, createdAt, excerpt } = $derived(listed)}
          <li>
            <button
              type="button"
              aria-current={number === version.number}
              onclick={() => (chosen = number)}
            >
              <span>
                <strong>Version {number}</strong> <span class="muted">{formatWhen(createdAt)}</span>
              </span>
              <span class="muted">{originOf(listed)}</span>
              <span class="muted mono">{excerpt}</span>
            </button>
          </li>
        {/each}
      </ol>
      <div class="version">
        <div class="actions">
          <label>
            Compare with
            <select bind:value={against}>
              <option value="nothing">nothing</option>
              <option value="now">the editors now</option>
              {#each versions as { number } (number)}
                <option value={number}>version {number}</option>
              {/each}
            </select>
          </label>
          {#if room.canEdit}
            <Button variant="primary" onclick={() => restore(version)}>
              Restore version {version.number}
            </Button>
          {/if}
        </div>
        <VersionView {room} {version} {other} />
      </div>
    </div>
  {:else if versions}
    <EmptyState icon={History} title="Nothing has been run here yet">
      <p>Each run is kept as a version, with its SQL and its result. So is whatever is replaced.</p>
    </EmptyState>
  {:else if !failure}
    <EmptyState busy title="Loading" />
  {/if}
</Dialog>

<style>
  .history {
    display: grid;
    grid-template: minmax(0, 1fr) / 13rem minmax(0, 1fr);
    gap: var(--space-3);
    height: min(36rem, 100dvh - 8rem);
  }

  ol {
    margin: 0;
    padding: 0;
    overflow: auto;
    list-style: none;
  }

  li button {
    display: grid;
    width: 100%;
    padding: 0.375rem var(--space-2);
    border: 0;
    border-radius: var(--radius);
    background: none;
    font-size: var(--text-xs);
    text-align: start;
  }

  li button > span {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  li button:hover {
    background: var(--bg-hover);
  }

  li button[aria-current='true'] {
    background: var(--accent-soft);
  }

  .version {
    display: flex;
    flex-direction: column;
    gap: var(--space-2);
  }

  .actions {
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    gap: var(--space-2);
  }

  @media (width < 44rem) {
    .history {
      grid-template: 7rem minmax(0, 1fr) / minmax(0, 1fr);
    }
  }
</style>
