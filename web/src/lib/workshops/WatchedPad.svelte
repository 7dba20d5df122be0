<script lang="ts">
  import Eye from '@lucide/svelte/icons/eye';
  import type { PageView } from '@streamfiddle/teaching/lessons';
  import type { PadRoom } from '@streamfiddle/teaching/workshops';
  import { untrack } from 'svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import WorkspaceView from '$lib/workspace/Workspace.svelte';
  import { Pad } from './pad.svelte';

  interface Props {
    /** Null until its owner has opened the page. */
    ticket: PadRoom | null;
    page: PageView | undefined;
    /** What to call the pad. */
    title: string;
    /** The watcher's name. */
    name: string;
    /** The title goes without saying, and the room is needed. */
    untitled?: boolean;
  }

  let { ticket, page, title, name, untitled = false }: Props = $props();

  let pad = $state.raw<Pad | null>(null);
  const roomId = $derived(ticket?.id);
  const room = $derived(pad?.room);

  $effect(() => {
    if (roomId === undefined) return;
    const opened = untrack(() => {
      const known = ticket;
      return known && page ? new Pad(page, name, () => Promise.resolve(known)) : null;
    });
    pad = opened;
    return () => {
      opened?.close();
      pad = null;
    };
  });

  // A watcher sees the tab and the step that whoever works in the pad is looking at.
  $effect(() => {
    const editor = room?.people.others.find(({ role }) => role !== 'view');
    if (room && editor && !room.following.leader) untrack(() => room.following.follow(editor));
  });
</script>

<section aria-label={title} class={{ untitled }}>
  {#if room}
    <WorkspaceView workspace={room.workspace} compact>
      {#snippet start()}<h3><Eye /> {title}</h3>{/snippet}
    </WorkspaceView>
  {:else}
    <EmptyState icon={Eye} {title}><p>There is nothing in it on this page.</p></EmptyState>
  {/if}
</section>

<style>
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  /* Nothing here can be run or switched, and the room is needed for the SQL. */
  section :global(.toolbar > .run),
  .untitled :global(.toolbar) {
    display: none;
  }

  h3 {
    display: flex;
    align-items: center;
    gap: 0.375rem;
    min-height: var(--control-height);
    color: var(--accent-text);
    font-size: var(--text-sm);
  }
</style>
