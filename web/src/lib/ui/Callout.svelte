<script lang="ts">
  import type { Snippet } from 'svelte';
  import ToneIcon, { type Tone } from './ToneIcon.svelte';

  interface Props {
    tone?: Tone;
    /** Runs from edge to edge, as a strip between other parts. */
    flush?: boolean;
    children: Snippet;
    actions?: Snippet;
  }

  let { tone = 'info', flush = false, children, actions }: Props = $props();
</script>

<div
  class={['callout', { flush }]}
  style:background="var(--{tone === 'info' ? 'bg-subtle' : `${tone}-soft`})"
  role={tone === 'danger' ? 'alert' : undefined}
>
  <div class="message">
    <ToneIcon {tone} />
    <div class="text">{@render children()}</div>
  </div>
  {#if actions}<div class="actions">{@render actions()}</div>{/if}
</div>

<style>
  .callout {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-1) var(--space-3);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
  }

  .flush {
    padding: 0.375rem 0.875rem;
    border-bottom: 1px solid var(--border);
    border-radius: 0;
  }

  .message {
    display: flex;
    flex: 1 1 14rem;
    gap: var(--space-2);
    min-width: 0;
  }

  .text {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
  }

  .actions {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-2);
  }
</style>
