<script lang="ts">
  import CloudAlert from '@lucide/svelte/icons/cloud-alert';
  import CloudCheck from '@lucide/svelte/icons/cloud-check';
  import CloudOff from '@lucide/svelte/icons/cloud-off';
  import CloudUpload from '@lucide/svelte/icons/cloud-upload';
  import Eye from '@lucide/svelte/icons/eye';
  import { outbox } from './outbox.svelte';
  import type { Room } from './room.svelte';

  let { room }: { room: Room } = $props();

  const status = $derived.by(() => {
    const { connected, refusal } = room.link;
    if (room.closed) return { icon: CloudOff, text: 'Disconnected', warns: true };
    if (refusal) return { icon: CloudAlert, text: 'Not saved', warns: true };
    if (connected === null) return { icon: CloudUpload, text: 'Connecting' };
    if (!connected) return { icon: CloudOff, text: 'Offline', warns: true };
    if (outbox.waiting > 0) return { icon: CloudUpload, text: 'Saving' };
    if (room.role === 'view') return { icon: Eye, text: 'Watching' };
    if (room.saved) return { icon: CloudCheck, text: 'Saved' };
    if (!room.canEdit) return { icon: CloudAlert, text: 'Not saved', warns: true };
    return { icon: CloudUpload, text: 'Saving' };
  });

  function warnOfLoss(event: BeforeUnloadEvent): void {
    if (outbox.waiting > 0 || (room.canEdit && !room.saved)) event.preventDefault();
  }
</script>

<svelte:window onbeforeunload={warnOfLoss} />

<!-- Not announced: it changes with every key. The banner speaks when something is wrong. -->
<span class={['status', { warns: status.warns, brief: room.role !== 'view' }]}>
  <status.icon /><span>{status.text}</span>
</span>

<style>
  .status {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    /* As wide for Saving as for Saved, so the toolbar stays still. */
    min-width: 3.75rem;
    color: var(--text-muted);
    font-size: var(--text-xs);
    white-space: nowrap;
  }

  .warns {
    color: var(--warning);
    font-weight: 500;
  }

  /* Beside an editor's controls a phone has room for the icon only. The banner tells of trouble. */
  @container workspace (width < 30rem) {
    .brief {
      min-width: 0;
    }

    .brief span {
      position: absolute;
      width: 1px;
      overflow: hidden;
      clip-path: inset(50%);
    }
  }
</style>
