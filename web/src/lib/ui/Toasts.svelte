<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Button from './Button.svelte';
  import { toasts } from './toasts.svelte';
  import ToneIcon from './ToneIcon.svelte';

  const newest = $derived(toasts.shown.at(-1));

  /** Shown anew for each toast, which puts it above whichever dialog or menu is open. */
  function raise(layer: HTMLElement): void {
    if (newest) layer.togglePopover(false);
    layer.togglePopover(true);
  }
</script>

<div class="toasts" role="status" popover="manual" {@attach raise}>
  {#each toasts.shown as toast (toast)}
    <div class="toast">
      <ToneIcon tone={toast.tone ?? 'info'} />
      <p>{toast.message}</p>
      {#if toast.action}
        <Button
          size="sm"
          onclick={() => {
            toast.action?.run();
            toasts.dismiss(toast);
          }}
        >
          {toast.action.label}
        </Button>
      {/if}
      <Button
        size="sm"
        variant="ghost"
        icon={X}
        label="Dismiss"
        onclick={() => toasts.dismiss(toast)}
      />
    </div>
  {/each}
</div>

<style>
  .toasts {
    position: fixed;
    inset: auto var(--space-4) var(--space-4);
    z-index: 1000;
    width: auto;
    padding: 0;
    overflow: visible;
    border: 0;
    background: none;
    color: var(--text);
    display: grid;
    justify-items: center;
    gap: var(--space-2);
    pointer-events: none;
  }

  .toast {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    max-width: 36rem;
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-3);
    border: 1px solid var(--border-strong);
    border-radius: var(--radius-lg);
    background: var(--bg-raised);
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
    pointer-events: auto;
    animation: rise 0.15s ease-out;
  }

  @keyframes rise {
    from {
      translate: 0 0.5rem;
    }
  }
</style>
