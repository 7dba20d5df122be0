<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';

  interface Props {
    open: boolean;
    title: string;
    wide?: boolean;
    onclose?: () => void;
    children: Snippet;
    footer?: Snippet;
  }

  let { open = $bindable(), title, wide = false, onclose, children, footer }: Props = $props();

  const id = $props.id();
  /** The second press of the double-click that opened it lands on the backdrop. */
  const DOUBLE_CLICK_MS = 500;
  let dialog: HTMLDialogElement;
  let shownAt = 0;

  $effect(() => {
    if (!open) return;
    const [shown, opener] = [dialog, document.activeElement];
    shown.showModal();
    shownAt = performance.now();
    return () => {
      shown.close();
      // The browser does this only for a dialog that is still in the page.
      if (!shown.isConnected && opener instanceof HTMLElement) opener.focus();
    };
  });
</script>

<dialog
  class={{ wide }}
  aria-labelledby={open ? id : undefined}
  bind:this={dialog}
  onclose={() => {
    open = false;
    onclose?.();
  }}
  onpointerdown={(event) => {
    if (performance.now() - shownAt < DOUBLE_CLICK_MS) return;
    // A stray click must not throw away a form.
    if (event.target === dialog && !dialog.querySelector('form')) dialog.close();
  }}
>
  {#if open}
    <h2 {id}>{title}</h2>
    <div class="body">{@render children()}</div>
    {#if footer}<div class="footer">{@render footer()}</div>{/if}
    <!-- Last, so that the focus starts in the content. -->
    <div class="close">
      <Button variant="ghost" icon={X} label="Close" onclick={() => dialog.close()} />
    </div>
  {/if}
</dialog>

<style>
  dialog {
    flex-direction: column;
    width: 30rem;
    max-width: calc(100vw - var(--space-4));
    max-height: calc(100dvh - var(--space-6));
    padding: 0;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius-lg);
    background: var(--bg-raised);
    box-shadow: var(--shadow);
    color: var(--text);
    white-space: normal;
  }

  dialog[open] {
    display: flex;
  }

  .wide {
    width: 52rem;
  }

  dialog::backdrop {
    background: var(--backdrop);
  }

  h2 {
    padding: var(--space-4) 3rem var(--space-2) var(--space-4);
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }

  .body {
    display: flex;
    flex-direction: column;
    gap: var(--space-3);
    padding: var(--space-1) var(--space-4) var(--space-4);
    overflow: auto;
  }

  .footer {
    display: flex;
    flex-wrap: wrap;
    justify-content: flex-end;
    gap: var(--space-2);
    padding: var(--space-3) var(--space-4);
    border-top: 1px solid var(--border);
  }

  .close {
    position: absolute;
    top: 0.625rem;
    right: 0.625rem;
  }
</style>
