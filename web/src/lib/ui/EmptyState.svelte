<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Icon as IconType } from './icon';
  import Spinner from './Spinner.svelte';

  interface Props {
    icon?: IconType;
    /** Shows a spinner in the icon's place. */
    busy?: boolean;
    /** Appears after a moment, so that a wait which is soon over does not flicker. */
    late?: boolean;
    title: string;
    children?: Snippet;
  }

  let { icon: Icon, busy = false, late = false, title, children }: Props = $props();
</script>

<div class={['empty', { late }]}>
  {#if busy}
    <span class="icon"><Spinner /></span>
  {:else if Icon}
    <span class="icon"><Icon /></span>
  {/if}
  <p class="title">{title}</p>
  {#if children}<div class="text">{@render children()}</div>{/if}
</div>

<style>
  .empty {
    display: grid;
    flex: 1;
    place-content: safe center;
    justify-items: center;
    gap: var(--space-1);
    min-height: 0;
    padding: var(--space-4);
    overflow: clip;
    text-align: center;
  }

  .late {
    animation: appear 0.3s step-end;
  }

  @keyframes appear {
    from {
      visibility: hidden;
    }
  }

  .icon {
    display: grid;
    place-items: center;
    width: 2.25rem;
    height: 2.25rem;
    margin-bottom: var(--space-1);
    border-radius: var(--radius-lg);
    background: var(--bg-hover);
    color: var(--text-muted);
    font-size: var(--text-md);
  }

  .title {
    font-weight: 600;
  }

  .text {
    max-width: 30rem;
    color: var(--text-muted);
    text-wrap: pretty;
  }

  .text > :global(:is(p, div) + *) {
    margin-top: var(--space-3);
  }
</style>
