<!-- An event or a row in one line, which a click follows. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    name: Snippet | string;
    values: string;
    onclick: () => void;
    onpoint?: (pointed: boolean) => void;
    /** Comes below the line. */
    children?: Snippet | undefined;
  }

  let { name, values, onclick, onpoint, children }: Props = $props();
</script>

<button
  type="button"
  title={values}
  onclick={() => {
    onpoint?.(false);
    onclick();
  }}
  onpointerenter={() => onpoint?.(true)}
  onpointerleave={() => onpoint?.(false)}
>
  <span class="line">
    <span class="name">
      {#if typeof name === 'string'}{name}{:else}{@render name()}{/if}
    </span>
    <span class="values mono">{values}</span>
  </span>
  {#if children}<span class="muted below">{@render children()}</span>{/if}
</button>

<style>
  button {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    width: calc(100% + 0.75rem);
    margin-inline: -0.375rem;
    padding: 0.1875rem 0.375rem;
    border: 0;
    border-radius: var(--radius);
    background: none;
    text-align: start;
  }

  button:hover {
    background: var(--bg-hover);
  }

  .line {
    display: flex;
    align-items: baseline;
    gap: var(--space-2);
    white-space: nowrap;
  }

  .below {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
  }

  .name,
  .values {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  .name {
    flex: none;
    max-width: 60%;
    color: var(--accent-text);
    font-weight: 500;
  }
</style>
